import express from 'express';
import { Problem, problems } from 'express-hypermedia';
import multer from 'multer';
import supertest from 'supertest';
import { get } from '../support/app';

function mapping(map, handler) {
  const errors = [];
  const app = express().use(handler, problems({ map, onError: (error) => errors.push(error) }));
  return Object.assign(app, { errors });
}

describe('map', () => {
  const error = new Error('s3cret');
  const fail = (req, res, next) => next(error);

  test("turns multer's error into a problem", async () => {
    const app = mapping(
      (error, req) => error instanceof multer.MulterError && new Problem({ status: 413, instance: req.path }),
      multer({ limits: { fileSize: 4 } }).single('file'),
    );
    const { body } = await supertest(app).post('/x').attach('file', Buffer.alloc(9), 'a.bin').expect(413);
    expect([body.instance, app.errors]).toEqual(['/x', []]);
  });

  test.each([undefined, null, false])(
    'leaves an error to the usual rules by returning %p',
    async (result) => {
      const app = mapping(() => result, fail);
      await get(app).expect(500);
      expect(app.errors).toEqual([error]);
      await get(
        mapping(
          () => result,
          (req, res, next) => next({ status: 403 }),
        ),
      ).expect(403);
    },
  );

  test('does not see a Problem', async () => {
    await get(
      mapping(
        () => new Problem({ status: 400 }),
        (req, res, next) => next(),
      ),
    ).expect(404);
  });

  test('to a 5xx still logs the error', async () => {
    const app = mapping(() => new Problem({ status: 502, detail: 'The bank is down.' }), fail);
    expect([(await get(app).expect(502)).body.detail, app.errors]).toEqual(['The bank is down.', [error]]);
  });

  test.each([
    ['throws', (error) => error.response.status, 'Cannot read properties'],
    ['returns a plain object', () => ({ status: 400 }), 'problems: map returned an object'],
    ['is async', async () => new Problem({ status: 400 }), 'problems: map returned a Promise'],
  ])('that %s gives a 500, and both errors are logged', async (_, map, message) => {
    const app = mapping(map, fail);
    await get(app).expect(500);
    expect(app.errors).toEqual([
      expect.objectContaining({ message: expect.stringContaining(message) }),
      error,
    ]);
  });
});

test("a problem's members for other frameworks stay out of its JSON", () => {
  const problem = new Problem({ status: 409 });
  expect([problem.statusCode, problem.expose]).toEqual([409, true]);
  expect(JSON.stringify(problem)).not.toMatch(/statusCode|expose/);
});

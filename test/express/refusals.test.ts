import express from 'express';
import { invalidField, methodNotAllowed } from 'express-hypermedia';
import supertest from 'supertest';
import { appWith, get, PROBLEM, serving } from '../support/app';

describe('methodNotAllowed', () => {
  const answer = (req, res) => res.hal({});
  const app = appWith((app) => {
    app.route('/a').get(answer).put(answer).all(methodNotAllowed());
    const router = express.Router();
    router.route('/a').post(answer).all(methodNotAllowed());
    router.route('/b').post(answer).all(methodNotAllowed());
    app.use(router);
    app
      .route('/passes')
      .get((req, res, next) => next())
      .all(methodNotAllowed());
    app.all('/misused', methodNotAllowed());
  });
  const api = () => supertest(app);

  test('another method is a 405 with the methods of every route for the path', async () => {
    await api()
      .delete('/a')
      .expect(405)
      .expect('Content-Type', PROBLEM)
      .expect('Allow', 'GET, PUT, POST, HEAD, OPTIONS');
    await api().head('/b').expect(405).expect('Allow', 'POST, OPTIONS');
    await api().delete('/c').expect(404);
  });

  test('a later route may have the method', async () => {
    await api().post('/a').expect(200);
    await api().head('/a').expect(200);
  });

  test('OPTIONS is a 204', async () => {
    await api().options('/a').expect(204).expect('Allow', 'GET, PUT, POST, HEAD, OPTIONS');
  });

  test('a handler that passes on leaves a 404', async () => {
    await api().get('/passes').expect(404);
  });

  test('anywhere but at the end of a route it says where it goes', async () => {
    await api().get('/misused').expect(500);
    expect(String(app.errors[0])).toContain('.all(methodNotAllowed())');
    expect(() => Reflect.apply(methodNotAllowed, undefined, ['GET'])).toThrow(TypeError);
  });
});

describe('invalidField', () => {
  test.each([
    ['email', '#/email'],
    ['lines.0.sku', '#/lines/0/sku'],
    ['lines[0].sku', '#/lines/0/sku'],
    [['a.b', 0, 'c/d é'], '#/a.b/0/c~1d%20%C3%A9'],
  ])('%j points at %s', async (name, pointer) => {
    const app = serving((req, res, next) => next(invalidField(name, 'It is taken')));
    expect((await get(app).expect(422)).body).toMatchObject({
      detail: 'It is taken',
      errors: [{ pointer, detail: 'It is taken' }],
    });
  });

  test('needs a name and a detail', () => {
    expect(() => invalidField('', 'x')).toThrow('invalidField: name is ""');
    expect(() => invalidField('a', undefined)).toThrow('invalidField: detail is undefined');
  });
});

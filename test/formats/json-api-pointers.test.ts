import { validate } from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { echoing, JSON_API } from '../support/app';

const app = echoing(
  validate(z.object({ id: z.int(), title: z.string(), author: z.int(), tags: z.array(z.int()) })),
);

async function pointersFor(document, type) {
  const request = supertest(app).post('/x').set({ Accept: JSON_API, 'Content-Type': type });
  const { text } = await request.send(JSON.stringify(document)).expect(422);
  return JSON.parse(text).errors.map(({ source }) => source.pointer);
}

test('an error points at the part of the document that held the value', async () => {
  const tags = ['1', 'x'].map((id) => ({ type: 'tags', id }));
  const relationships = { author: { data: null }, tags: { data: tags } };
  const data = { type: 'books', id: 'x', attributes: { title: 7 }, relationships };
  expect(await pointersFor({ data }, JSON_API)).toEqual([
    '/data/id',
    '/data/attributes/title',
    '/data/relationships/author/data',
    '/data/relationships/tags/data/1',
  ]);
});

test('plain state is not taken for a document', async () => {
  const state = { id: 1, title: 'a', tags: [], data: { relationships: { author: { data: null } } } };
  expect(await pointersFor(state, 'application/json')).toEqual(['/data/attributes/author']);
});

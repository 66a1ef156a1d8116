import { validate } from 'express-hypermedia';
import supertest from 'supertest';
import { echoing } from '../support/app';

test.each([
  [['__links'], { __links: 'a' }, { __links: 'a' }],
  [['__links'], { ___links: 'a' }, { __links: 'a' }],
  [['_links'], { __links: 'a' }, { _links: 'a' }],
  [['_links', '__links'], { _links: 'a', __links: 'b' }, { _links: 'a', __links: 'b' }],
  [['_links', '__links'], { __links: 'a', ___links: 'b' }, { _links: 'a', __links: 'b' }],
])('a schema with %j takes the plain JSON %j as %j', async (names, sent, read) => {
  const schema = {
    properties: Object.fromEntries(names.map((name) => [name, { type: 'string' }])),
    required: names,
  };
  const { body } = await supertest(echoing(validate(schema)))
    .post('/x')
    .send(sent)
    .expect(200);
  expect(body.body).toEqual(read);
});

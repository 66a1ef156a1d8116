import { validateQuery } from 'express-hypermedia';
import { echoing, get } from '../support/app';

const schema = {
  additionalProperties: false,
  properties: {
    n: { type: 'integer', default: 5 },
    tag: { type: 'array', items: { type: 'string' } },
    q: { type: 'string', minLength: 2 },
    price: { properties: { max: { type: 'number' } } },
  },
};
const app = echoing(validateQuery(schema), { omitQuery: ['key'] });

test.each([
  ['', { n: 5 }],
  ['?n=2&tag=a&q=a+b', { n: 2, tag: ['a'], q: 'a b' }],
  ['?tag=a&tag=b&price.max=9.5&q=100%', { n: 5, tag: ['a', 'b'], price: { max: 9.5 }, q: '100%' }],
  ['?n=&q=&tag=', { n: 5 }],
  ['?page=2&limit=5&embed=a&key=k', { n: 5 }],
])('/x%s gives %j', async (query, expected) => {
  expect((await get(app, `/x${query}`).expect(200)).body.query).toEqual(expected);
});

test('an undeclared offset is passed over only by a schema that would refuse it', async () => {
  const open = echoing(validateQuery({ properties: { q: { type: 'string' } } }));
  expect((await get(open, '/x?offset=10&q=a').expect(200)).body.query).toEqual({ offset: '10', q: 'a' });
  expect((await get(app, '/x?offset=10').expect(200)).body.query).toEqual({ n: 5 });
});

test.each([
  ['?n=one', 'n must be a whole number'],
  ['?n=1&n=2', 'n must be a whole number'],
  ['?other=1', 'other is not allowed'],
  ['?q=%FF%FE', 'The query cannot be read. It is not valid UTF-8'],
])('/x%s is a 400: %s', async (query, detail) => {
  expect((await get(app, `/x${query}`).expect(400)).body.detail).toContain(detail);
});

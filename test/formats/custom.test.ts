import { hal, readBody, hypermedia } from 'express-hypermedia';
import supertest from 'supertest';
import { echoing, get, serving } from '../support/app';

const members = Array.from({ length: 20 }, (_, n) => ({ state: { n }, links: { 'c:a': '/a' } }));
const answer = (render, representation) =>
  get(
    serving(representation, {
      formatters: [{ mediaTypes: ['application/x+json'], render }],
      curies: { c: '/c/{rel}' },
    }),
    '/x',
    '*/*',
  );

test('a formatter needs only media types and render, and gets plain state', async () => {
  const { text, headers } = await answer(({ state }) => JSON.stringify(state), {
    state: { id: 1n, at: new Date(0) },
  });
  expect([headers['content-type'], text]).toEqual([
    'application/x+json',
    '{"id":"1","at":"1970-01-01T00:00:00.000Z"}',
  ]);
  expect(headers.link).toBe('</x>; rel="self"');
});

test('a long list looks like any other, and its CURIEs are known from the start', async () => {
  const render = ({ embedded }, { curies }) =>
    JSON.stringify({ curies: [...curies], relation: { ...embedded[0] } });
  const { body } = await answer(render, { embedded: { item: members } });
  expect(body.curies).toEqual([{ name: 'c', href: '/c/{rel}' }]);
  expect(body.relation.items.map(({ state }) => state)).toEqual(members.map(({ state }) => state));
});

test('a formatter cannot come across the secrets of a form', async () => {
  const form = {
    method: 'PUT',
    schema: { properties: { pin: { writeOnly: true } } },
    values: { pin: 's3cret', other: 's3cret' },
  };
  const { text } = await answer((resource) => JSON.stringify(resource), { forms: { form } });
  expect(text).toContain('"pin"');
  expect(text).not.toContain('s3cret');
});

test('a formatter that returns no string is a 500', async () => {
  await answer(({ state }) => state, {}).expect(500);
});

test('a text format reads its own documents', async () => {
  const formatters = [
    { mediaTypes: ['text/plain'], render: () => '', read: (text) => ({ lines: text.split('\n') }) },
  ];
  const { body } = await supertest(echoing(readBody(), { formatters }))
    .put('/x')
    .type('text/plain')
    .send('a\nb');
  expect(body.body).toEqual({ lines: ['a', 'b'] });
});

test('a built-in format can be wrapped', async () => {
  const inner = hal();
  const formatters = [
    {
      ...inner,
      render: (resource, context) => JSON.stringify(JSON.parse(inner.render(resource, context)), null, 1),
    },
  ];
  const { text, body } = await get(
    serving({ state: { name: 'é' }, embedded: { item: members } }, { formatters }),
  );
  expect([text.slice(0, 3), body.name, body._embedded.item.length]).toEqual(['{\n ', 'é', 20]);
});

test('a formatter cannot promise another charset than the one that is sent', () => {
  const formatters = [{ mediaTypes: ['text/csv;charset=iso-8859-1'], render: () => 'é' }];
  expect(() => hypermedia({ formatters })).toThrow('but text is sent as UTF-8');
});

test('renderBytes gives the body, or leaves it to render', async () => {
  const renderBytes = ({ title }) => title && Uint8Array.of(0, 0xff, 1).subarray(1);
  const formatters = [{ mediaTypes: ['application/cbor'], render: () => 'a', renderBytes }];
  const bytesOf = async (representation) =>
    (await get(serving(representation, { formatters }), '/x', '*/*').responseType('blob')).body;
  expect([...(await bytesOf({ title: 'b' })), ...(await bytesOf({}))]).toEqual([0xff, 1, 0x61]);
});

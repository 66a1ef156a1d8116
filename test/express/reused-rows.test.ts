import { defineResource, hal, html, route } from 'express-hypermedia';
import { ALL_TYPES, get, HAL, HTML, serving } from '../support/app';

const schema = { properties: { name: {}, tags: { type: 'array' } } };
const Row = defineResource({
  links: { self: route('/rows/:id') },
  forms: { edit: { method: 'PUT', schema } },
});
const rowOf = (id) => ({
  id,
  name: `n${id}`,
  at: new Date(id * 1e9),
  place: { city: `c${id}` },
  tags: [`t${id}`],
});

/** A cursor that fills one object again and again. */
function* reusedRows() {
  const row = rowOf(0);
  for (const id of [1, 2, 3]) {
    Object.assign(row, { id, name: `n${id}` });
    row.at.setTime(id * 1e9);
    row.place.city = `c${id}`;
    row.tags[0] = `t${id}`;
    yield row;
  }
}

const byHand = (row) => ({
  state: row,
  links: { self: `/rows/${row.id}`, map: { href: '/map', place: row.place } },
  embedded: { place: { state: row.place, links: { self: `/places/${row.id}` } } },
  forms: { edit: { method: 'PUT', schema, values: { tags: row.tags } } },
});
const shared = {};
const inOneObject = (row) => Object.assign(shared, byHand(row));

function streamed(represent, options = {}) {
  async function* members() {
    for (const row of reusedRows()) yield represent(row);
  }
  return serving((req, res, next) => res.halStream({}, members()).catch(next), options);
}

const whole = (represent) =>
  serving({ embedded: { item: [1, 2, 3].map((id) => represent(rowOf(id))) }, collection: {} });

describe.each([
  ['a row', byHand, byHand],
  ['a representation', inOneObject, byHand],
  ['the row of a definition', Row.represent, Row.represent],
])('a source that reuses %s', (_, represent, representAfresh) => {
  test.each(ALL_TYPES)('gives each member as it was when it arrived, in %s', async (type) => {
    const { text } = await get(streamed(represent), '/x', type).expect(200);
    expect(text).toBe((await get(whole(representAfresh), '/x', type)).text);
    expect(text).toContain('c1');
  });

  test('does so when too many for one format are streamed in another', async () => {
    const app = streamed(represent, { formatters: [html(), hal()], collectLimit: 1 });
    const { text } = await get(app, '/x', `${HTML}, ${HAL};q=0.5`).expect(200);
    expect(text).toBe((await get(whole(representAfresh))).text);
  });
});

test('a formatter may keep the members of a stream until its end', async () => {
  const stream = () => {
    const kept = [];
    return { start: '', member: ({ state }) => (kept.push(state), ''), end: () => JSON.stringify(kept) };
  };
  const app = streamed(byHand, { formatters: [{ mediaTypes: ['text/plain'], render: () => '', stream }] });
  expect((await get(app, '/x', '*/*')).text).toBe(JSON.stringify([1, 2, 3].map(rowOf)));
});

test('the CURIEs of collected members are listed when another format takes over', async () => {
  const options = { formatters: [html(), hal()], collectLimit: 0, curies: { c: '/c/{rel}' } };
  const app = streamed(({ id }) => ({ links: { 'c:first': id === 1 && '/a' } }), options);
  const { body } = await get(app, '/x', `${HTML}, ${HAL};q=0.5`);
  expect(body._links.curies).toEqual([{ name: 'c', href: '/c/{rel}', templated: true }]);
});

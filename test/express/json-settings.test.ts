import { defineResource, hal, Problem, route, validate } from 'express-hypermedia';
import supertest from 'supertest';
import {
  ALL_TYPES,
  COLLECTION_JSON,
  get,
  HAL,
  HTML,
  JSON_API,
  JSON_TYPES,
  PROBLEM,
  serving,
} from '../support/app';

const withSettings = (settings, answer, options = {}) =>
  Object.entries(settings).reduce((app, [name, value]) => app.set(name, value), serving(answer, options));

const streaming = (members) => (req, res, next) => res.halStream({}, members).catch(next);
const failing = (extensions) => () => {
  throw new Problem({ status: 409, detail: 'Taken <b> & gone.', ...extensions });
};

describe('json replacer', () => {
  const hiding = { 'json replacer': (key, value) => (key === 'password' ? undefined : value) };
  const user = { name: 'Ada', password: 'hunter2', keys: [{ password: 'hunter2' }] };
  const edit = { method: 'PUT', schema: { properties: { name: {}, password: {}, keys: {} } } };
  const member = { state: user, links: { self: '/u' }, forms: { edit: { ...edit, values: { ...user } } } };
  const User = defineResource({ links: { self: route('/users/:name') }, forms: { edit } });

  describe.each([
    ['res.hal', { ...member, embedded: { friend: member, all: [{ ...member }] } }],
    ['res.halStream', streaming([member])],
    ['a definition', User.represent(user)],
  ])('with %s', (_, answer) => {
    test.each(ALL_TYPES)('hides state and prefilled values in %s', async (type) => {
      expect((await get(serving(answer), '/x', type)).text).toContain('hunter2');
      const { text } = await get(withSettings(hiding, answer), '/x', type).expect(200);
      expect([text.includes('Ada'), text.includes('hunter2')]).toEqual([true, false]);
    });
  });

  test("applies before a user's formatter", async () => {
    const formatters = [{ mediaTypes: ['text/plain'], render: ({ state }) => JSON.stringify(state) }];
    const { text } = await get(withSettings(hiding, { state: user }, { formatters }), '/x', '*/*');
    expect(text).toBe('{"name":"Ada","keys":[{}]}');
  });

  const state = { id: 7, at: new Date(0), gone: undefined, list: [1, null, { id: 8, at: 'x' }] };
  test.each([
    [
      'sees the Date through this',
      function (key, value) {
        return this[key] instanceof Date ? this[key].getTime() : value;
      },
    ],
    ['drops null', (key, value) => value ?? undefined],
    ['fills in what is undefined', (key, value) => (value === undefined ? 'none' : value)],
    ['gets an index as text', (key, value) => (key === '0' ? 'first' : value)],
    ['changes the whole', (key, value) => (key === '' ? { ...value, id: 9 } : value)],
    ['is a list of keys', ['list', 'id']],
  ])('gives what res.json does when it %s', async (_, replacer) => {
    const settings = { 'json replacer': replacer };
    const { _links, ...written } = (await get(withSettings(settings, { state }))).body;
    expect(written).toEqual((await get(withSettings(settings, (req, res) => res.json(state)))).body);
    expect(_links).toEqual({ self: { href: '/x' } });
  });

  test('is the first to see a BigInt', async () => {
    const settings = { 'json replacer': (key, value) => (typeof value === 'bigint' ? Number(value) : value) };
    expect((await get(withSettings(settings, { state: { id: 7n } }))).body.id).toBe(7);
  });

  test.each([PROBLEM, JSON_API, HTML])("hides a problem's extension members in %s", async (type) => {
    const { text } = await get(withSettings(hiding, failing({ user })), '/x', type).expect(409);
    expect([text.includes('Taken'), text.includes('hunter2')]).toEqual([true, false]);
  });

  test('as a list of keys leaves the errors of a 422 whole', async () => {
    const app = withSettings({ 'json replacer': ['name'] }, validate({ required: ['name'] }));
    const { body } = await supertest(app).post('/x').send({});
    expect(body).toMatchObject({ status: 422, errors: [{ pointer: '#/name', detail: expect.any(String) }] });
  });
});

describe('json spaces and json escape', () => {
  const member = {
    state: { text: '<a href="x">, {[\\" & :', empty: {}, none: [], deep: [[1], { a: null }] },
  };
  const answers = [
    ...JSON_TYPES.flatMap((type) => [
      ['res.hal', type, member],
      ['a stream', type, streaming([member, member])],
      ['an empty stream', type, streaming([])],
    ]),
    ...[PROBLEM, JSON_API, COLLECTION_JSON].map((type) => ['a problem', type, failing({})]),
  ];

  test.each(answers)('lay out %s in %s as res.json would', async (_, type, answer) => {
    const document = JSON.parse((await get(serving(answer), '/x', type)).text);
    for (const settings of [
      { 'json spaces': 2 },
      { 'json escape': true, 'json spaces': '\t' },
      { 'json escape': true },
    ]) {
      const expected = await get(withSettings(settings, (req, res) => res.json(document)));
      expect((await get(withSettings(settings, answer), '/x', type)).text).toBe(expected.text);
    }
  });

  test("apply to a user's JSON format, and to no other kind", async () => {
    const render = () => '{ "a" : ["<"] }';
    const formatters = [hal(), { mediaTypes: ['application/x+json', 'application/x-ndjson'], render }];
    const app = withSettings({ 'json spaces': 1, 'json escape': true }, {}, { formatters });
    const textOf = async (type) => (await get(app, '/x', type).responseType('blob')).body.toString();
    expect(await textOf('application/x+json')).toBe('{\n "a": [\n  "\\u003c"\n ]\n}');
    expect(await textOf('application/x-ndjson')).toBe(render());
    expect(await textOf(HAL)).toContain('\n "_links": {');
  });
});

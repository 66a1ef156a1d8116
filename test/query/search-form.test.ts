import { defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { ALL_TYPES, HAL_FORMS, JSON_LD } from '../support/app';
import { catalogue } from '../support/catalogue';

const { get } = catalogue();
const controlsOf = async (request) =>
  Object.fromEntries(
    (await request.accept(HAL_FORMS).expect(200)).body._templates.search.properties.map((one) => [
      one.name,
      one,
    ]),
  );
const valuesOf = async (request) =>
  Object.fromEntries(
    Object.values(await controlsOf(request))
      .map(({ name, value, options }) => [name, value ?? options?.selectedValues])
      .filter(([, value]) => value !== undefined),
  );
const UNDECLARED = { filter: undefined, search: undefined, sort: undefined };

test('the form has a search box, choices, ranges and the order', async () => {
  const controls = await controlsOf(get(''));
  expect(Object.keys(controls).join(' ')).toBe(
    'q title status pages.gte pages.lte price.gte price.lte due_on.gte due_on.lte added_at.gte added_at.lte ' +
      'in_print editor_id tag_ids filter.limit.gte filter.limit.lte sort',
  );
  expect(controls).toMatchObject({
    q: { prompt: 'Search', maxLength: 200 },
    status: { options: { inline: ['draft', 'live', 'gone'] } },
    'due_on.gte': { prompt: 'Due from', type: 'date' },
    'pages.lte': { prompt: 'Pages to', type: 'number' },
    in_print: { options: { inline: [{ prompt: 'Yes' }, { prompt: 'No' }], maxItems: 1 } },
  });
  expect(controls.sort.options.inline).toContainEqual({ prompt: 'Due, descending', value: '-due_on' });
  expect(Object.values(controls).filter(({ required }) => required)).toEqual([]);
});

test('the form shows the whole query, also the conditions that it has no usual control for', async () => {
  const query =
    'filter[q]=tea&status=live,gone&due_on[lt]=2030-01-31&editor_id[null]=true&sort=-due_on,title&fields=title';
  expect(await valuesOf(get(query))).toEqual({
    q: 'tea',
    status: ['live', 'gone'],
    'due_on.lt': '2030-01-31',
    'editor_id.null': ['true'],
    sort: ['-due_on,title'],
    fields: ['title'],
  });
});

test('the template has every operator that is of use', async () => {
  const { get } = catalogue({ collection: { filter: ['status', 'due_on', 'editor_id'] } });
  expect((await get('')).body._links.search).toEqual({
    templated: true,
    href:
      '/books{?q,sort,fields,fields.Book,fields.Author,status*,status.ne*,due_on*,due_on.gte,due_on.lte,due_on.gt,due_on.lt,' +
      'due_on.ne*,due_on.null,editor_id*,editor_id.ne*,editor_id.null}',
  });
});

test("Hydra has one search, with a mapping for each of the template's variables", async () => {
  const search = (await get('status=live').accept(JSON_LD)).body['hydra:search'];
  const variables = search['hydra:template'].replace(/.*\{\?|[*}]/g, '').split(',');
  expect(variables).toContain('due_on.lt');
  expect(search['hydra:mapping'].map(({ variable }) => variable)).toEqual(variables);
  expect(search['hydra:mapping'].find(({ variable }) => variable === 'status')['shacl:in']).toEqual({
    '@list': ['draft', 'live', 'gone'],
  });
});

test.each(ALL_TYPES)('%s names a protected field only to a caller who may read it', async (type) => {
  const { get } = catalogue({ collection: { choices: { cost: [1, 2] } } });
  expect((await get('fields=title', 'staff').accept(type).expect(200)).text).toMatch(/\bcost\b/);
  expect((await get('fields=title').accept(type).expect(200)).text).not.toMatch(/\bcost\b|\bnotes\b/i);
});

test("the collection's choices fill a filter's control", async () => {
  const { get } = catalogue({ collection: { choices: { editor_id: () => [{ value: 7, label: 'Eve' }] } } });
  expect((await controlsOf(get(''))).editor_id.options.inline).toEqual([{ value: '7', prompt: 'Eve' }]);
});

test("a filter by a relation's key offers the related collection", async () => {
  const Editor = defineResource()({
    fields: ['id', 'name'],
    links: { self: route('/editors/:id') },
    collection: { href: '/editors' },
  });
  const editors = resourceRouter(Editor, { store: memoryStore([]) });
  const embedded = { editor: { resource: Editor, key: 'editorId' } };
  const { get } = catalogue({ embedded }, { related: { editor: editors } });
  expect((await controlsOf(get('editor_id=7'))).editor_id.options).toMatchObject({
    link: { href: '/editors' },
    valueField: 'id',
    promptField: 'name',
    selectedValues: ['7'],
  });
});

test('a label is put together in the language of the reader', async () => {
  const german = { Due: 'Fällig', '{name} from': '{name} ab', '{name}, ascending': '{name}, aufsteigend' };
  const asked = [];
  const translate = (text) => (asked.push(text), german[text]);
  const { get } = catalogue({}, {}, { languages: ['en', 'de'], translate });
  const controls = await controlsOf(get('').set('Accept-Language', 'de'));
  expect(controls['due_on.gte'].prompt).toBe('Fällig ab');
  expect(controls.sort.options.inline).toContainEqual({ prompt: 'Fällig, aufsteigend', value: 'due_on' });
  expect(asked.filter((text) => text.includes('Fällig'))).toEqual([]);
});

describe("the collection's own query", () => {
  test('stands beside the filters', async () => {
    const { given, get, refusal } = catalogue({
      collection: { query: z.object({ near: z.string().optional() }) },
    });
    expect(await given('near=Bath&status=live')).toMatchObject({
      query: { near: 'Bath' },
      where: [{ value: 'live' }],
    });
    expect(await valuesOf(get('near=Bath&status=live'))).toEqual({ near: 'Bath', status: ['live'] });
    expect(await refusal('naer=Bath')).toContain('did you mean near?');
  });

  test('keeps its own meaning of sort, q and fields', async () => {
    const query = z.object({ sort: z.string(), q: z.string(), fields: z.string() });
    const { get, calls } = catalogue({ collection: { query, search: undefined, sort: undefined } });
    const { body } = await get('sort=best&q=tea&fields=few').expect(200);
    expect(calls[0]).toMatchObject({
      query: { sort: 'best', q: 'tea', fields: 'few' },
      sort: [{ property: 'bookId' }],
    });
    expect(calls[0].search).toBeUndefined();
    expect(body._embedded.item[0].title).toBe('Book 1');
  });

  test('prefills the form with what was sent, and not with what a transform made of it', async () => {
    const query = z.object({
      tags: z.string().transform((text) => text.split(',')),
      euros: z.number().transform((euros) => euros * 100),
    });
    const { get, calls } = catalogue({ collection: { ...UNDECLARED, query } });
    expect(await valuesOf(get('tags=a,b&euros=5'))).toEqual({ tags: 'a,b', euros: '5' });
    expect(calls[0].query).toEqual({ tags: ['a', 'b'], euros: 500 });
  });
});

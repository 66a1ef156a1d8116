import fc from 'fast-check';
import { HAL_FORMS, listen, sendRaw } from '../support/app';
import { check } from '../support/arbitraries';
import { catalogue } from '../support/catalogue';

const { app, calls } = catalogue();
let server;
beforeAll(async () => (server = await listen(app)));
afterAll(() => server.close());

/** The answer to a query, and what `list` was given, if it was called. */
async function ask(pairs, Role = 'guest') {
  calls.length = 0;
  const path = `/books?${new URLSearchParams(pairs)}`;
  const { status, body } = await sendRaw(server.origin, { path, headers: { Role, Accept: HAL_FORMS } });
  expect(app.errors).toEqual([]);
  return { status, body, given: calls[0] };
}

const day = fc.integer({ min: 1, max: 5 }).map((number) => `2030-01-0${number}`);
const small = fc.integer({ min: -2, max: 3 });
const RANGE = ['lt', 'lte', 'gt', 'gte'];

/** By the state's key: the row's property, its values, and the operators beside equality. */
const FIELDS = {
  title: {
    property: 'name',
    value: fc.constantFrom('a', 'a,b', 'b&c=d', ' ', '100%', '["a"]', '茶'),
    operators: ['ne'],
    isText: true,
  },
  status: { property: 'status', value: fc.constantFrom('draft', 'live', 'gone'), operators: ['ne'] },
  pages: { property: 'pages', value: small, operators: ['ne', ...RANGE] },
  due_on: { property: 'dueOn', value: day, operators: ['ne', 'null', ...RANGE], isNullable: true },
  added_at: {
    property: 'addedAt',
    value: day.map((text) => new Date(`${text}T09:30:00.250Z`)),
    operators: ['ne', ...RANGE],
  },
  in_print: { property: 'inPrint', value: fc.boolean(), operators: ['ne'] },
  editor_id: { property: 'editorId', value: small, operators: ['ne', 'null'], isNullable: true },
  tag_ids: { property: 'tagIds', value: small, operators: [], isList: true },
};

const row = fc.record(
  Object.fromEntries(
    Object.values(FIELDS).map(({ property, value, isNullable, isList }) => [
      property,
      isList ? fc.array(value, { maxLength: 3 }) : isNullable ? fc.option(value) : value,
    ]),
  ),
);

/** One thing that a client wants, and how it chooses to spell that. */
const wish = fc.constantFrom(...Object.keys(FIELDS)).chain((key) =>
  fc.constantFrom('eq', ...FIELDS[key].operators).chain((operator) =>
    fc.record({
      key: fc.constant(key),
      operator: fc.constant(operator),
      values: fc.array(operator === 'null' ? fc.boolean() : FIELDS[key].value, {
        minLength: 1,
        maxLength: operator === 'eq' || operator === 'ne' ? 3 : 1,
      }),
      isInFamily: fc.boolean(),
      isDotted: fc.boolean(),
      list: fc.constantFrom('repeated', 'commas', 'brackets', 'indexes'),
    }),
  ),
);
const wishes = fc.uniqueArray(wish, { maxLength: 4, selector: ({ key, operator }) => `${key} ${operator}` });

function spell({ key, operator, values, isInFamily, isDotted, list }) {
  const steps = [...(isInFamily ? ['filter'] : []), key, ...(operator === 'eq' ? [] : [operator])];
  const name = isDotted ? steps.join('.') : steps.reduce((start, step) => `${start}[${step}]`);
  const texts = values.map((value) => (value instanceof Date ? value.toISOString() : String(value)));
  if (list === 'commas' && !FIELDS[key].isText) return [[name, texts.join()]];
  return texts.map((text, index) => [name + ({ brackets: '[]', indexes: `[${index}]` }[list] ?? ''), text]);
}

/** Strictly, so that a value of the wrong type fails. */
const same = (one, other) => (one instanceof Date ? other instanceof Date && +one === +other : one === other);
const COMPARE = { lt: (a, b) => a < b, lte: (a, b) => a <= b, gt: (a, b) => a > b, gte: (a, b) => a >= b };

function holds(stored, operator, values) {
  const isAmong = [stored].flat().some((one) => values.some((value) => same(one, value)));
  if (operator === 'eq' || operator === 'in') return isAmong;
  if (operator === 'ne') return !isAmong;
  if (operator === 'null') return (stored === null) === values[0];
  return stored !== null && typeof stored === typeof values[0] && COMPARE[operator](stored, values[0]);
}

test('where selects the rows that the query asks for, however it is spelled', () =>
  check(
    fc.asyncProperty(wishes, fc.array(row, { minLength: 30, maxLength: 30 }), async (wanted, rows) => {
      const { where } = (await ask(wanted.flatMap(spell))).given;
      // Each condition by itself, since few rows meet them all.
      for (const key of Object.keys(FIELDS)) {
        const { property } = FIELDS[key];
        const byWish = (one) =>
          wanted
            .filter((wish) => wish.key === key)
            .every(({ operator, values }) => holds(one[property], operator, values));
        const byWhere = (one) =>
          where
            .filter((condition) => condition.property === property)
            .every(({ operator, value }) =>
              holds(one[property], operator, operator === 'in' ? value : [value]),
            );
        expect(rows.map(byWhere)).toEqual(rows.map(byWish));
      }
    }),
    200,
  ));

const sort = fc
  .shuffledSubarray(['title', 'due_on'])
  .chain((keys) => fc.tuple(...keys.map((key) => fc.constantFrom(key, `-${key}`))))
  .map(String);

test('submitting the search form untouched asks for the same list', () =>
  check(
    fc.asyncProperty(wishes, sort, fc.constantFrom('', 'tea', '5%, _'), async (wanted, order, text) => {
      const first = await ask([...wanted.flatMap(spell), ['sort', order], ['q', text]]);
      const controls = first.body._templates.search.properties;
      const { given } = await ask(
        controls.flatMap(({ name, value = '', options }) =>
          (options?.selectedValues ?? [value]).map((one) => [name, one]),
        ),
      );
      expect(given.where).toHaveLength(first.given.where.length);
      expect(given.where).toEqual(expect.arrayContaining(first.given.where));
      expect([given.sort, given.search]).toEqual([first.given.sort, first.given.search]);
    }),
  ));

test('no unlisted, computed or hidden field reaches list, and no condition is dropped', () => {
  const LISTED = [...Object.values(FIELDS).map(({ property }) => property), 'price', 'loanLimit'];
  const word = fc.constantFrom(
    ...'cost notes shout passwordHash password_hash name loanLimit bookId id author __proto__ constructor'.split(
      ' ',
    ),
    ...'pages editor_id title Cost'.split(' '),
  );
  const name = fc
    .tuple(
      fc.constantFrom('%', '%', 'filter[%]', 'filter.%', ' %'),
      word,
      fc.constantFrom('', '', '[gt]', '.ne', '[]', '[x]', '[gt][lt]'),
    )
    .map(([frame, key, end]) => frame.replace('%', key) + end);
  const pair = fc.oneof(
    fc.tuple(name, fc.constantFrom('1', '2.5', 'x')),
    fc.tuple(
      fc.constant('sort'),
      fc.tuple(fc.constantFrom('', '-', '+', 'title,'), word).map((parts) => parts.join('')),
    ),
    fc.constant(['q', 'tea']),
  );
  return check(
    fc.asyncProperty(fc.array(pair, { minLength: 1, maxLength: 2 }), async (pairs) => {
      const { status, given } = await ask(pairs);
      expect(given ? [200] : [400, 403]).toContain(status);
      if (!given) return;
      expect(LISTED).toEqual(expect.arrayContaining(given.where.map(({ property }) => property)));
      expect(['name', 'dueOn', 'bookId']).toEqual(
        expect.arrayContaining(given.sort.map(({ property }) => property)),
      );
      expect(given.sort.at(-1).property).toBe('bookId');
      expect(given.search?.properties ?? ['name']).toEqual(['name']);
      expect(given.where.length > 0).toBe(pairs.some(([one]) => one !== 'sort' && one !== 'q'));
    }),
    400,
  );
});

test('fields gives that part of the state, and all else as it is without', () =>
  check(
    fc.asyncProperty(
      fc.shuffledSubarray(['id', 'shout', 'cost', 'notes', ...Object.keys(FIELDS)], { minLength: 1 }),
      fc.constantFrom('guest', 'staff'),
      async (keys, role) => {
        const whole = (await ask([], role)).body._embedded.item;
        const narrowed = (await ask([['fields', keys.join()]], role)).body._embedded.item;
        const isKept = ([key]) => key.startsWith('_') || keys.includes(key);
        expect(narrowed).toEqual(
          whole.map((item) => Object.fromEntries(Object.entries(item).filter(isKept))),
        );
      },
    ),
    50,
  ));

import fc from 'fast-check';
import { check } from '../../support/arbitraries';
import { SORTABLE } from './api';
import { BLANK_ITEM } from './databases';
import { STATUSES } from './tables';

// The same random rows, writes and queries go to a store and to a plain computation over an array.
// The values come from short lists, so that ties are common.

const TEXTS = ['tea', 'Tea', 'TEA pot', 'é', 'École', 'école', 'ÄÖÜÉ süß', 'äöüé', 'Привет', '100%', '1000', 'a_b', 'axb', "it's", '"q"', 'a\\b', '[*?]', '{a,b}', "'; --", '😀', '～']; // prettier-ignore
const SEARCHES = ['tea', 'EA', 'É', 'éCOLE', 'äöüÉ', 'пРИВЕТ', '%', '0%', '_', 'a_b', "'", '"', '\\', '[', '*', '?', '.', 'ü_', '😀']; // prettier-ignore
const TIMES = ['00.000000', '00.000001', '00.000500', '00.000999', '00.001000', '00.001001', '01.250000'];
const LABELS = [1, 2, 3, 10];

const VALUES = {
  title: TEXTS,
  note: TEXTS,
  status: STATUSES,
  rank: [-999, -1, 0, 2, 10, 2147483647],
  big: ['-9223372036854775808', '-5', '9', '10', '9007199254740992', '9007199254740993'],
  price: [-0.01, 0, 9.5, 10, 10.25, 999999.99],
  ratio: [-1e21, 0.1, 0.30000000000000004, 0.3, 1e-7, 3],
  urgent: [false, true],
  token: ['0', '9', 'a', 'f'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`),
  seenAt: TIMES.map((seconds) => `2030-01-31T23:59:${seconds}Z`),
};

const toMillisecond = (time) => time && `${time.slice(0, 23)}Z`;
const isNullable = (name) => BLANK_ITEM[name] === null;

/** What a client sends: it knows no microseconds. */
const sent = (name) =>
  fc.constantFrom(...VALUES[name]).map((value) => (name === 'seenAt' ? toMillisecond(value) : value));

function fieldsOf(valueOf) {
  const orNull = (name) => (isNullable(name) ? fc.option(valueOf(name), { freq: 3 }) : valueOf(name));
  return {
    ...Object.fromEntries(SORTABLE.map((name) => [name, orNull(name)])),
    labelIds: fc.subarray(LABELS),
  };
}

const record = (members, options = {}) => fc.record(members, { noNullPrototype: true, ...options });

const item = record({
  ...fieldsOf((name) => fc.constantFrom(...VALUES[name])),
  tenant: fc.constantFrom('a', 'a', 'a', 'a', 'b'),
  deletedAt: fc.constantFrom(null, null, null, null, null, VALUES.seenAt[0]),
});

const id = fc.integer({ min: 1, max: 20 });

const write = fc.oneof(
  record({ method: fc.constant('POST'), body: record(fieldsOf(sent)) }),
  record({ method: fc.constant('PATCH'), id, body: record(fieldsOf(sent), { requiredKeys: [] }) }),
  record({ method: fc.constant('DELETE'), id }),
);

const condition = fc.constantFrom(...SORTABLE, 'labelIds').chain((name) => {
  const one = name === 'labelIds' ? fc.constantFrom(...LABELS) : sent(name);
  const using = (operators, values) =>
    record({ name: fc.constant(name), operator: fc.constantFrom(...operators), values });
  const equal = using(['eq'], fc.array(one, { minLength: 1, maxLength: 3 }));
  if (name === 'labelIds') return equal;
  const ranges = ['status', 'urgent'].includes(name) ? [] : ['lt', 'lte', 'gt', 'gte'];
  return fc.oneof(equal, using(['null'], fc.tuple(fc.boolean())), {
    weight: 4,
    arbitrary: using(['ne', ...ranges], fc.tuple(one)),
  });
});

const sortKey = (names) => record({ name: fc.constantFrom(...names), descending: fc.boolean() });

const query = record({
  conditions: fc.uniqueArray(condition, { maxLength: 2, selector: ({ name }) => name }),
  search: fc.oneof({ weight: 3, arbitrary: fc.constant('') }, fc.constantFrom(...SEARCHES)),
  sort: fc
    .tuple(
      fc.uniqueArray(sortKey([...SORTABLE, 'seenAt', 'seenAt']), {
        maxLength: 3,
        selector: ({ name }) => name,
      }),
      sortKey(['id']),
    )
    .map(([keys, last]) => [...keys, last]),
  limit: fc.integer({ min: 2, max: 6 }),
});

function compare(name, one, other) {
  if (name === 'big') return Number(BigInt(one) - BigInt(other));
  return typeof one === 'string' ? Buffer.compare(Buffer.from(one), Buffer.from(other)) : one - other;
}

function holds(row, { name, operator, values }) {
  const value = name === 'seenAt' ? toMillisecond(row.seenAt) : row[name];
  if (name === 'labelIds') return values.some((one) => value.includes(one));
  if (operator === 'null') return (value === null) === values[0];
  if (value === null) return operator === 'ne';
  return values.some((given) => {
    const order = compare(name, value, given);
    return { eq: !order, ne: order !== 0, lt: order < 0, lte: order <= 0, gt: order > 0, gte: order >= 0 }[
      operator
    ];
  });
}

function orderOf(sort) {
  const exact = (row, name) => (name === 'seenAt' ? row.seenAt.slice(0, -1).padEnd(26, '0') : row[name]);
  return (one, other) => {
    for (const { name, descending } of sort) {
      const order =
        one[name] === null || other[name] === null
          ? Number(one[name] === null) - Number(other[name] === null)
          : compare(name, exact(one, name), exact(other, name)) * (descending ? -1 : 1);
      if (order) return order;
    }
    return 0;
  };
}

const isVisible = (row) => row.tenant === 'a' && row.deletedAt === null;

function expectedOf(rows, { conditions, search, sort }) {
  const isFound = (row) =>
    [row.title, row.note].some((text) => text?.toLowerCase().includes(search.toLowerCase()));
  return rows
    .filter((row) => isVisible(row) && isFound(row) && conditions.every((one) => holds(row, one)))
    .sort(orderOf(sort));
}

function toQueryString({ conditions, search, sort, limit }) {
  return new URLSearchParams([
    ...conditions.flatMap(({ name, operator, values }) =>
      values.map((value) => [operator === 'eq' ? name : `${name}[${operator}]`, String(value)]),
    ),
    ...(search ? [['q', search]] : []),
    ['sort', sort.map(({ name, descending }) => (descending ? '-' : '') + name).join()],
    ['limit', String(limit)],
  ]);
}

/** A row or a state, without the differences of notation between databases. */
const stateOf = (row) => ({
  ...Object.fromEntries(['id', 'labelIds', ...SORTABLE].map((name) => [name, row[name]])),
  big: row.big === null ? null : String(row.big),
  price: row.price === null ? null : Number(row.price),
  seenAt: toMillisecond(row.seenAt),
});

/** Sends a write, and does the same to `rows`. */
async function apply(api, rows, { method, id, body }) {
  const row = rows.find((one) => one.id === id && isVisible(one));
  const answer = await api.send(method, id ? `/items/${id}` : '/items', body);
  expect([answer.status, api.errors]).toEqual([
    { POST: 201, PATCH: row && 200, DELETE: row && 204 }[method] ?? 404,
    [],
  ]);
  if (method === 'POST') rows.push({ ...BLANK_ITEM, ...body, id: answer.body.id });
  if (method === 'DELETE' && row) row.deletedAt = VALUES.seenAt[0];
  if (method === 'PATCH' && row) {
    // To send back the time that was shown is no change, so the microseconds stay.
    Object.assign(row, body, body.seenAt === toMillisecond(row.seenAt) && { seenAt: row.seenAt });
    expect(stateOf(answer.body)).toEqual(stateOf(row));
  }
}

export function testAgainstModel(given, { isPostgres = false }) {
  async function seed(items) {
    given.api.reset();
    const rows = items.map((one, index) => ({
      ...one,
      id: index + 1,
      seenAt: isPostgres ? one.seenAt : toMillisecond(one.seenAt),
    }));
    await given.database.seed({ labels: LABELS.map((id) => ({ id, name: 'Label' })), items: rows });
    return rows;
  }
  const items = fc.array(item, { minLength: 12, maxLength: 20 });

  test('after any writes, every filter, search and sort gives the rows that the model does, on any page', () =>
    check(
      fc.asyncProperty(
        items,
        fc.array(write, { maxLength: 3 }),
        fc.array(query, { minLength: 3, maxLength: 3 }),
        async (seeded, writes, queries) => {
          const { api } = given;
          const rows = await seed(seeded);
          for (const one of writes) await apply(api, rows, one);
          for (const asked of queries) {
            const expected = expectedOf(rows, asked).map(stateOf);
            const forward = await api.walk(`/items?${toQueryString(asked)}`);
            expect(forward.flatMap((page) => page.rows).map(stateOf)).toEqual(expected);
            expect(forward).toHaveLength(Math.ceil(expected.length / asked.limit) || 1);

            const { prev } = forward.at(-1);
            const backward = prev ? await api.walk(prev, 'prev') : [];
            expect(backward.map((page) => page.ids).reverse()).toEqual(
              forward.slice(0, -1).map((page) => page.ids),
            );

            const second = await api.page(`/numbered?${toQueryString(asked)}&page=2`);
            expect([second.ids, second.total]).toEqual([forward[1]?.ids ?? [], expected.length]);
          }
        },
      ),
      20,
    ));

  test('a cursor goes on from its place, whatever is written meanwhile and though its own row is deleted', () =>
    check(
      fc.asyncProperty(
        items,
        query,
        fc.array(write, { maxLength: 2 }),
        async (seeded, { sort, limit }, writes) => {
          const { api } = given;
          const rows = await seed(seeded);
          const asked = { conditions: [], search: '', sort, limit };
          const { ids, next } = await api.page(`/items?${toQueryString(asked)}`);
          fc.pre(next !== undefined);
          const boundary = { ...rows.find((row) => row.id === ids.at(-1)) };
          for (const one of [{ method: 'DELETE', id: boundary.id }, ...writes]) await apply(api, rows, one);

          const after = expectedOf(rows, asked).filter((row) => orderOf(sort)(row, boundary) > 0);
          expect((await api.walk(next)).flatMap((page) => page.ids)).toEqual(after.map((row) => row.id));
        },
      ),
      15,
    ));
}

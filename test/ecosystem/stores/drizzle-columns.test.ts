import { createClient } from '@libsql/client';
import { drizzle as onLibsql } from 'drizzle-orm/libsql';
import { drizzle as onMysqlProxy } from 'drizzle-orm/mysql-proxy';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { defineResource, resourceRouter, route } from 'express-hypermedia';
import { drizzleStore } from 'express-hypermedia/drizzle';
import supertest from 'supertest';
import { z } from 'zod';
import { appWith } from '../../support/app';
import { drizzleOnPglite } from './databases';
import { POSTGRES_TABLES, SQLITE_TABLES } from './tables';

/** Serves a store at /rows, with a filter for each field and a sort for each that is no list. */
function serve(store, shape, options = {}) {
  const names = Object.keys(shape);
  const Row = defineResource()({
    type: 'Row',
    schema: z.object({ id: z.int(), ...shape }),
    links: { self: route('/rows/:id') },
    forms: { edit: { method: 'PATCH', schema: z.object(shape).partial() }, delete: { method: 'DELETE' } },
    collection: {
      href: route('/rows'),
      filter: names,
      sort: names.filter((name) => !(shape[name] instanceof z.ZodArray)),
      paging: { by: 'cursor' },
    },
  });
  const api = supertest(appWith((app) => app.use(resourceRouter(Row, { store, ...options }))));
  async function ids(path) {
    const { _embedded = {}, _links } = (await api.get(path).expect(200)).body;
    const page = Object.values(_embedded).flatMap((rows) => rows.map(({ id }) => id));
    return _links.next ? [...page, ...(await ids(_links.next.href))] : page;
  }
  return { api, ids: (query) => ids(`/rows?limit=1&${query}`) };
}

describe("PostgreSQL's other types", () => {
  const rows = pg.pgTable('rows', {
    id: pg.serial().primaryKey(),
    tags: pg.text().array(),
    day: pg.date(),
    at: pg.timestamp({ mode: 'string' }),
    weight: pg.real(),
    amount: pg.numeric(),
    host: pg.inet(),
    size: pg.pgEnum('size', ['small', 'large'])(),
    isGone: pg.boolean().notNull().default(false),
  });
  const shape = {
    tags: z.array(z.string()),
    day: z.iso.date(),
    at: z.string(),
    weight: z.number(),
    amount: z.string(),
    host: z.string(),
    size: z.enum(['small', 'large']),
  };
  let database, served;

  beforeAll(async () => {
    database = await drizzleOnPglite();
    await database.query("create type size as enum ('small', 'large')");
    await database.query(`create table rows (id serial primary key, tags text[], day date, at timestamp, weight real,
      amount numeric, host inet, size size, is_gone boolean not null default false)`);
    await database.query(`insert into rows values
      (1, array['a,b', '"'], '2030-01-02', '2030-01-01 00:00:00.000002', 0.1, 0.10000000000000000002, '10.0.0.10', 'large'),
      (2, array['a', 'NULL'], '0001-01-01', '2030-01-01 00:00:00.000001', 0.1, 0.10000000000000000001, '10.0.0.9', 'small'),
      (3, '{}', null, null, 0.05, null, null, null)`);
    served = serve(drizzleStore(database.db, rows, { softDelete: 'isGone' }), shape);
  });

  afterAll(() => database.close());

  test.each([
    ['tags=a', [2]],
    ['tags=a,b&tags=NULL', [1, 2]],
    ['tags=%22', [1]],
    ['day[lt]=2030-01-02', [2]],
    ['weight=0.1', [1, 2]],
    ['sort=day', [2, 1, 3]],
    ['sort=at', [2, 1, 3]],
    ['sort=weight', [3, 1, 2]],
    ['sort=amount', [2, 1, 3]],
    ['sort=host', [2, 1, 3]],
    ['sort=size', [2, 1, 3]],
  ])('%s gives %j', async (query, ids) => {
    expect(await served.ids(query)).toEqual(ids);
  });

  test('a value that only the database can judge is a 400 or a 422', async () => {
    await served.api.get('/rows?host[gt]=nowhere').expect(400);
    await served.api.patch('/rows/1').send({ host: 'nowhere' }).expect(422);
  });

  test('softDelete may be a flag', async () => {
    await served.api.delete('/rows/3').expect(204);
    expect([await served.ids(''), await database.query('select id from rows where is_gone')]).toEqual([
      [1, 2],
      [{ id: 3 }],
    ]);
  });
});

test("a bound between two of SQLite's whole seconds is not rounded", async () => {
  const client = createClient({ url: ':memory:' });
  await client.batch([
    'create table rows (id integer primary key, at integer)',
    'insert into rows values (1, 0), (2, 1)',
  ]);
  const rows = sqlite.sqliteTable('rows', {
    id: sqlite.integer().primaryKey(),
    at: sqlite.integer({ mode: 'timestamp' }),
  });
  const { ids } = serve(drizzleStore(onLibsql(client), rows), { at: z.iso.datetime() });
  expect(await ids('at[gte]=1970-01-01T00:00:00.500Z')).toEqual([2]);
  client.close();
});

describe('at start-up', () => {
  const db = onLibsql(':memory:');
  const { items, itemLabels, seats } = SQLITE_TABLES;
  const ids = { through: itemLabels, own: 'itemId', other: 'labelId' };
  afterAll(() => db.$client.close());

  test.each([
    ['the first argument is an object. Give what drizzle() returns', [{}, items]],
    [
      'the first argument is a "MySqlRemoteDatabase", which is not supported',
      [onMysqlProxy(() => {}), items],
    ],
    ['the second argument is an object. Give a table made by sqliteTable', [db, POSTGRES_TABLES.items]],
    ['softdelete is not a known key', [db, items, { softdelete: 'deletedAt' }]],
    ['version is "rev". Give one of id, tenant', [db, items, { version: 'rev' }]],
    ['version is "rank". Give an integer column that cannot be null', [db, items, { version: 'rank' }]],
    ['softDelete is "title". Give a timestamp column', [db, items, { softDelete: 'title' }]],
    [
      'lists.ids.own is "item_id". Give one of itemId',
      [db, items, { lists: { ids: { ...ids, own: 'item_id' } } }],
    ],
    ['lists.title is also a column', [db, items, { lists: { title: ids } }]],
    ['lists.ids.references is needed', [db, seats, { lists: { ids } }]],
  ])('%s', (message, args) => {
    expect(() => drizzleStore(...args)).toThrow(TypeError);
    expect(() => drizzleStore(...args)).toThrow(`drizzleStore: ${message}`);
  });
});

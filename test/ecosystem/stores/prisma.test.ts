import { prismaStore } from 'express-hypermedia/prisma';
import { serve } from './api';
import { generatePrisma, prismaOnLibsql } from './databases';
import { testStore } from './suite';
import { prismaSchema } from './tables';

describe('on libSQL in memory', () => testStore(prismaOnLibsql, { isOrm: true }));
describe('on a libSQL file', () => testStore(() => prismaOnLibsql({ isFile: true }), { isOrm: true }));

describe("with Prisma's own features", () => {
  let database, api;

  beforeAll(async () => {
    database = await prismaOnLibsql({ intMode: 'number' });
    await database.seed({
      labels: [{ id: 1, name: 'Urgent' }],
      items: [{ id: 1, labelIds: [1] }, { id: 2 }, { id: 3, tenant: 'b', labelIds: [1] }],
    });
    api = await serve(database.stores);
  });

  beforeEach(() => api.reset());
  afterAll(() => Promise.all([api.close(), database.close()]));

  test.each([
    [{ tenant: 'a', pairs: { some: { label: { name: 'Urgent' } } } }, [1]],
    [{ AND: { tenant: 'b' } }, [3]],
    [{ NOT: { id: 1 } }, [2, 3]],
    [{ tenant: 'a', OR: [] }, []],
  ])('the scope %j has the rows %j', async (scope, ids) => {
    api.hooks.scope = () => scope;
    expect(await api.ids()).toEqual(ids);
  });

  test('undefined deep in a scope is a mistake, where Prisma would drop the condition', async () => {
    api.hooks.scope = () => ({ pairs: { some: { label: { name: undefined } } } });
    expect((await api.get('/items')).status).toBe(500);
    expect(api.errors[0].message).toMatch('scope: pairs.some.label.name is undefined');
  });

  test('a bigint that the driver could not read back is refused', async () => {
    const { status, body } = await api.send('PATCH', '/items/1', { big: '9007199254740993' });
    expect([status, body.errors[0].pointer, await api.ids()]).toEqual([422, '#/big', [1, 2]]);
  });

  test('a client with extensions is served through them', async () => {
    const findMany = ({ args, query }) => query({ ...args, where: { AND: [args.where, { id: 2 }] } });
    const extended = database.prisma.$extends({ query: { item: { findMany } } });
    const lists = { labelIds: { through: 'itemLabel', own: 'itemId', other: 'labelId' } };
    const other = await serve({ ...database.stores, items: prismaStore(extended, 'item', { lists }) });
    other.reset();
    expect(await other.ids().finally(other.close)).toEqual([2]);
  });

  test.each([
    ['the second argument is "Item". Give "label" or "item"', ['Item']],
    ['version is "title". Give an integer column', ['item', { version: 'title' }]],
    [
      'lists.ids.through is "pairs"',
      ['item', { lists: { ids: { through: 'pairs', own: 'a', other: 'b' } } }],
    ],
    [
      'lists.ids needs a relation from Seat to Item',
      ['item', { lists: { ids: { through: 'seat', own: 'number', other: 'hall' } } }],
    ],
  ])('at start-up, %s', (message, args) => {
    expect(() => prismaStore(database.prisma, ...args)).toThrow(TypeError);
    expect(() => prismaStore(database.prisma, ...args)).toThrow(`prismaStore: ${message}`);
  });
});

test('a provider that is not tested is refused', async () => {
  const { PrismaClient, remove } = await generatePrisma(prismaSchema('mysql'));
  const prisma = new PrismaClient({ adapter: { provider: 'mysql', adapterName: 'none' } });
  remove();
  expect(() => prismaStore(prisma, 'item')).toThrow('has the provider "mysql", which is not supported');
  expect(() => prismaStore({}, 'item')).toThrow('Give a PrismaClient');
});

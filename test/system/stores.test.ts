import { drizzleOnPg, prismaOnPg } from '../ecosystem/stores/databases';
import { testStore } from '../ecosystem/stores/suite';
import { startPostgres } from '../support/postgres';

let server;
beforeAll(async () => (server = await startPostgres()));
afterAll(() => server.stop());

describe.each([
  ['drizzleStore with a pool', drizzleOnPg, 10],
  ['drizzleStore with a pool of one', drizzleOnPg, 1],
  ['drizzleStore with a single client', drizzleOnPg, undefined],
  ['prismaStore with a pool', prismaOnPg, 10],
  ['prismaStore with a pool of one', prismaOnPg, 1],
])('%s', (name, open, poolSize) =>
  testStore(() => open(server.url, poolSize), { isOrm: true, isPostgres: true }),
);

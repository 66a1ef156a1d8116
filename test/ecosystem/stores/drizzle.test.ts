import { drizzleOnLibsql, drizzleOnPglite } from './databases';
import { testStore } from './suite';

describe('on libSQL in memory', () => testStore(drizzleOnLibsql, { isOrm: true }));
describe('on a libSQL file', () => testStore(() => drizzleOnLibsql({ isFile: true }), { isOrm: true }));
describe('on PGlite', () => testStore(drizzleOnPglite, { isOrm: true, isPostgres: true }));

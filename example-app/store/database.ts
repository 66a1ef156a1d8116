import Sqlite from 'libsql';

const TABLES = `
  CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL);
  CREATE TABLE orders (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    customerId INTEGER NOT NULL REFERENCES customers,
    status TEXT NOT NULL DEFAULT 'open',
    total INTEGER NOT NULL DEFAULT 0,
    placedAt TEXT NOT NULL,
    street TEXT NOT NULL,
    city TEXT NOT NULL,
    giftWrap INTEGER NOT NULL,
    note TEXT NOT NULL,
    paidBy TEXT,
    cancelReason TEXT,
    revision INTEGER NOT NULL DEFAULT 1
  );
  CREATE TABLE lines (
    orderId INTEGER NOT NULL REFERENCES orders ON DELETE CASCADE,
    number INTEGER NOT NULL,
    sku TEXT NOT NULL,
    product TEXT NOT NULL,
    qty INTEGER NOT NULL,
    cents INTEGER NOT NULL,
    PRIMARY KEY (orderId, number)
  );
  CREATE TABLE attachments (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    orderId INTEGER NOT NULL REFERENCES orders ON DELETE CASCADE,
    name TEXT NOT NULL,
    mediaType TEXT NOT NULL,
    content BLOB NOT NULL
  );
`;

type Parameters = Record<string, string | number | Buffer | null>;

/** SQLite in memory. Values reach it only as bound parameters. */
export class Database {
  readonly #sqlite = new Sqlite(':memory:');

  constructor() {
    this.#sqlite.exec(`PRAGMA foreign_keys = ON; ${TABLES}`);
  }

  query<Row>(sql: string, parameters: Parameters = {}): Row[] {
    return this.#sqlite.prepare(sql).all(parameters) as Row[];
  }

  count(from: string, parameters?: Parameters): number {
    return this.query<{ count: number }>(`SELECT count(*) AS count ${from}`, parameters)[0]?.count ?? 0;
  }

  /** Gives the id of the row that was inserted, if one was. */
  run(sql: string, parameters: Parameters): number {
    return Number(this.#sqlite.prepare(sql).run(parameters).lastInsertRowid);
  }

  /** Rolls back if the work throws. */
  transaction<T>(work: () => T): T {
    return this.#sqlite.transaction(work)();
  }

  close(): void {
    this.#sqlite.close();
  }
}

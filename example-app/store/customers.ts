import type { Page } from 'express-hypermedia';
import type { CustomerFilter } from '../schemas';
import type { Database } from './database';

export interface CustomerRow {
  id: number;
  name: string;
  email: string;
}

const MATCHING = 'FROM customers WHERE instr(lower(name), lower(:q)) OR id = :q';

export class Customers {
  constructor(private readonly database: Database) {}

  find(id: number): CustomerRow | undefined {
    return this.findAll([id]).get(id);
  }

  /** One query, however many ids there are. */
  findAll(ids: number[]): Map<number, CustomerRow> {
    const sql = 'SELECT * FROM customers WHERE id IN (SELECT value FROM json_each(:ids))';
    return new Map(
      this.database.query<CustomerRow>(sql, { ids: JSON.stringify(ids) }).map((row) => [row.id, row]),
    );
  }

  /** The rows, each with its customer. */
  addTo<Row extends { customerId: number }>(rows: Row[]): (Row & { customer: CustomerRow | undefined })[] {
    const byId = this.findAll(rows.map((row) => row.customerId));
    return rows.map((row) => ({ ...row, customer: byId.get(row.customerId) }));
  }

  page({ q = '' }: CustomerFilter, { limit, offset }: Page): { rows: CustomerRow[]; total: number } {
    const sql = `SELECT * ${MATCHING} ORDER BY id LIMIT :limit OFFSET :offset`;
    return {
      rows: this.database.query(sql, { q, limit, offset }),
      total: this.database.count(MATCHING, { q }),
    };
  }

  add(name: string, email: string): number {
    return this.database.run('INSERT INTO customers (name, email) VALUES (:name, :email)', { name, email });
  }
}

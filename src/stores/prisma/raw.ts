import { isDate } from 'node:util/types';
import type { Members } from '../../values/json';
import { isDecimalObject, toDate } from '../convert';
import { quote } from '../refusals';
import type { Filter } from '../store';
import type { Executor } from './client';
import type { Model } from './schema';

/** What Prisma's API lacks on PostgreSQL: row locks, and the microseconds of a timestamp. */
export class RawQueries {
  constructor(
    private readonly model: Model,
    private readonly table: string,
  ) {}

  /** A write that changes nothing would lock too, but it would move `@updatedAt` and fire triggers. */
  async lock(rows: readonly Members[], tx: Executor): Promise<void> {
    const values: unknown[] = [];
    const keys = rows.map((row) => this.isRow(row, values)).join(' or ');
    await tx.$queryRawUnsafe(
      `select 1 as locked from ${this.table} where ${keys} for no key update`,
      ...values,
    );
  }

  async microsecondsOf(row: Members, property: string, executor: Executor): Promise<number> {
    const column = this.column(property);
    const values: unknown[] = millisecondOf(row[property] as Date);
    const [found] = await executor.$queryRawUnsafe(
      `select extract(microseconds from ${column})::int % 1000 as microseconds from ${this.table} ` +
        `where ${column} >= $1 and ${column} < $2 and ${this.isRow(row, values)}`,
      ...values,
    );
    return Number(found?.microseconds ?? 0);
  }

  /**
   * Rewrites each comparison with a time that has microseconds, which Prisma would cut off. Outside that time's
   * millisecond a Date will do. The few rows inside it that are earlier or later are named by their keys.
   */
  async withoutMicroseconds(filters: readonly Filter[], executor: Executor): Promise<Filter[]> {
    const neighbours = new Map<string, Members[]>();
    const rewriteAll = async (all: readonly Filter[]) => {
      const rewritten: Filter[] = [];
      for (const filter of all) rewritten.push(...(await rewrite(filter)));
      return rewritten;
    };
    const rewrite = async (filter: Filter): Promise<Filter[]> => {
      if ('native' in filter) return [filter];
      if ('anyOf' in filter) {
        const anyOf: Filter[][] = [];
        for (const branch of filter.anyOf) anyOf.push(await rewriteAll(branch));
        return [{ anyOf }];
      }
      const { property, operator, value } = filter;
      const isFine = this.model.columns[property]?.microseconds && operator !== 'contains';
      const start = isFine && typeof value === 'string' && toDate(value);
      if (!start) return [filter];
      const rows =
        neighbours.get(property + value) ?? (await this.neighboursOf(property, value, start, executor));
      neighbours.set(property + value, rows);
      const [earlier, later] = [rows.filter((row) => !row.$later), rows.filter((row) => row.$later)];
      const end = new Date(start.getTime() + 1);
      const is = (test: 'lt' | 'gte', date: Date): Filter => ({ property, operator: test, value: date });
      const or = (one: Filter, some: Members[]): Filter[] =>
        some.length ? [{ anyOf: [[one], [{ native: this.among(some) }]] }] : [one];
      const except = (some: Members[]): Filter[] =>
        some.length ? [{ native: { NOT: this.among(some) } }] : [];
      if (operator === 'lt') return or(is('lt', start), earlier);
      if (operator === 'gt') return or(is('gte', end), later);
      if (operator === 'lte') return [is('lt', end), ...except(later)];
      if (operator === 'gte') return [is('gte', start), ...except(earlier)];
      return [is('gte', start), is('lt', end), ...except(rows)];
    };
    return rewriteAll(filters);
  }

  /** Prisma's condition for these rows, of which there is at least one. */
  among(rows: readonly Members[]): Members {
    const { primaryKey } = this.model;
    return { OR: rows.map((row) => Object.fromEntries(primaryKey.map((name) => [name, row[name]]))) };
  }

  private neighboursOf(property: string, time: string, start: Date, executor: Executor): Promise<Members[]> {
    const column = this.column(property);
    const keys = this.model.primaryKey.map((name) => `${this.column(name)} as ${quote(name)}`).join(', ');
    return executor.$queryRawUnsafe(
      `select ${keys}, ${column} > $3 as "$later" from ${this.table} ` +
        `where ${column} >= $1 and ${column} < $2 and ${column} <> $3`,
      ...millisecondOf(start),
      toParameter(time),
    );
  }

  private isRow(row: Members, values: unknown[]): string {
    const toValue = (value: unknown) =>
      isDate(value) ? toParameter(value.toISOString()) : isDecimalObject(value) ? value.toFixed() : value;
    const tests = this.model.primaryKey.map(
      (name) => `${this.column(name)} = $${values.push(toValue(row[name]))}`,
    );
    return `(${tests.join(' and ')})`;
  }

  private column(property: string): string {
    return quote(this.model.columnNames.get(property) ?? property);
  }
}

/** Prisma sends and reads times with no offset, in the session's zone, so these must be sent that way too. */
const toParameter = (iso: string) => iso.replace('T', ' ').replace('Z', '');

const millisecondOf = (date: Date) =>
  [date, new Date(date.getTime() + 1)].map((bound) => toParameter(bound.toISOString()));

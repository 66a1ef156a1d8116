import type { Members } from '../../values/json';
import { comparatorOf, matcherOf, textOf } from '../compare';
import type { Filter, StoreOrder, StoreQuery } from '../store';
import type { Delegate } from './client';
import { split, toOrderBy, toWhere, type Source } from './where';

/** How many rows are read at a time, when they have to be tested here. */
const BATCH = 1000;

/** Finds and counts rows. That is one call of Prisma, unless the filters are too large for it or beyond it. */
export class Finder {
  private readonly byKey: readonly StoreOrder[];

  constructor(private readonly source: Source) {
    this.byKey = source.model.primaryKey.map((property) => ({ property, descending: false }));
  }

  async find(delegate: Delegate, { where, sort, limit, offset = 0 }: StoreQuery): Promise<Members[]> {
    const parts = split(this.source, where);
    if (parts.length === 1) return this.findPart(delegate, { where: parts[0] ?? where, sort, limit, offset });
    const end = limit === undefined ? undefined : offset + limit;
    const found = new Map<string, Members>();
    for (const part of parts) {
      for (const row of await this.findPart(delegate, { where: part, sort, limit: end })) {
        found.set(this.keyOf(row), row);
      }
    }
    return [...found.values()].sort(comparatorOf(sort)).slice(offset, end);
  }

  async count(delegate: Delegate, filters: readonly Filter[]): Promise<number> {
    const parts = split(this.source, filters);
    const { where, unchecked } = toWhere(this.source, filters);
    if (parts.length === 1 && !unchecked.length) return delegate.count({ where });
    let count = 0;
    const seen = new Set<string>();
    for (const part of parts) {
      for await (const row of this.scan(delegate, part, [])) {
        count = parts.length === 1 ? count + 1 : seen.add(this.keyOf(row)).size;
      }
    }
    return count;
  }

  private async findPart(delegate: Delegate, query: StoreQuery): Promise<Members[]> {
    const { sort, limit, offset = 0 } = query;
    const { where, unchecked } = toWhere(this.source, query.where);
    if (!unchecked.length) {
      // Prisma's `strictUndefinedChecks` refuses an argument that is undefined.
      const range = limit === undefined ? {} : { take: limit, skip: offset };
      return delegate.findMany({ where, orderBy: toOrderBy(sort), ...range });
    }
    const rows: Members[] = [];
    let index = 0;
    for await (const row of this.scan(delegate, query.where, sort)) {
      if (index++ >= offset && rows.push(row) === limit) break;
    }
    return rows;
  }

  private async *scan(
    delegate: Delegate,
    filters: readonly Filter[],
    sort: readonly StoreOrder[],
  ): AsyncGenerator<Members> {
    const { where, unchecked } = toWhere(this.source, filters);
    const matches = matcherOf(unchecked);
    const orderBy = toOrderBy([
      ...sort,
      ...this.byKey.filter((key) => sort.every((one) => one.property !== key.property)),
    ]);
    for (let skip = 0; ; skip += BATCH) {
      const rows = await delegate.findMany({ where, orderBy, skip, take: BATCH });
      yield* rows.filter(matches);
      if (rows.length < BATCH) return;
    }
  }

  private keyOf(row: Members): string {
    return JSON.stringify(this.byKey.map(({ property }) => textOf(row[property])));
  }
}

import type { SortKey } from '../../../stores/conditions';
import type { Filter } from '../../../stores/store';
import type { Table } from '../../../stores/table';
import { isList, type Members } from '../../../values/json';
import type { Steps } from '../../../values/steps';
import { toPathText } from '../access/parents';

/** The rows that have these values in these columns, within a scope. */
export interface Sought {
  readonly columns: Members;
  readonly scope: readonly Filter[];
}

/** Look-ups that differ only in the value of one column, and so make one `IN`. */
interface Branch {
  readonly common: Members;
  readonly scope: readonly Filter[];
  readonly values: unknown[];
}

/** SQLite refuses a condition that is nested a thousand levels deep, and each `OR` is a level. */
const MAX_BRANCHES = 250;

/**
 * The rows of each look-up, found with one query. `varying` is the column in which they mostly differ. Each branch of
 * the query has its own scope and all its own columns, so no look-up gets a row that only another's scope allows.
 */
export function* findInBatch(
  table: Table,
  all: readonly (Sought | undefined)[],
  varying: string | undefined,
  { sort, limit }: { readonly sort: readonly SortKey[]; readonly limit: number },
  tx: unknown,
): Steps<Members[][]> {
  if (all.length === 1) {
    // The database's own idea of equality decides, such as that of a collation which ignores case.
    const [only] = all;
    if (!only) return [[]];
    const where = toFilters({ common: only.columns, scope: only.scope, values: [] }, varying);
    return [yield* table.find({ where, sort, limit: Number.isFinite(limit) ? limit : undefined }, tx)];
  }
  const names = new Set<string>();
  for (const sought of all) for (const name in sought?.columns) if (name !== varying) names.add(name);
  const textOf = (name: string, value: unknown) => {
    const text = toPathText(table.convert(name, value) ?? value);
    // With its length in front, no text can run into the next.
    return typeof text === 'string' ? `${text.length}:${text}` : JSON.stringify(text ?? null);
  };
  const commonKeyOf = (values: Members) => {
    let key = '';
    for (const name of names) key += textOf(name, values[name]);
    return key;
  };
  const keyOf = (values: Members, value: unknown) =>
    commonKeyOf(values) + (varying === undefined ? '' : textOf(varying, value));

  const byScope = new Map<Branch['scope'], Map<string, Branch>>();
  for (const sought of all) {
    if (!sought) continue;
    const { columns, scope } = sought;
    const branches = byScope.get(scope) ?? new Map<string, Branch>();
    const key = commonKeyOf(columns);
    const branch = branches.get(key) ?? { common: columns, scope, values: [] };
    byScope.set(scope, branches.set(key, branch));
    if (varying !== undefined) branch.values.push(columns[varying]);
  }
  const conditions = [...byScope.values()].flatMap((branches) =>
    [...branches.values()].map((branch) => toFilters(branch, varying)),
  );

  const found = new Map<string, Members[]>();
  for (let start = 0, count = 0; start < conditions.length && count < limit; start += MAX_BRANCHES) {
    const anyOf = conditions.slice(start, start + MAX_BRANCHES);
    const where = anyOf.length === 1 ? (anyOf[0] ?? []) : [{ anyOf }];
    const rows = yield* table.find(
      { where, sort, limit: Number.isFinite(limit) ? limit - count : undefined },
      tx,
    );
    count += rows.length;
    for (const row of rows) {
      const held = varying === undefined ? undefined : row[varying];
      for (const value of isList(held) ? new Set(held) : [held]) {
        const key = keyOf(row, value);
        if (!found.get(key)?.push(row)) found.set(key, [row]);
      }
    }
  }
  return all.map(
    (sought) => (sought && found.get(keyOf(sought.columns, sought.columns[varying ?? '']))) ?? [],
  );
}

function toFilters({ common, scope, values }: Branch, varying: string | undefined): Filter[] {
  const filters = Object.entries(common).map(([property, value]): Filter =>
    property === varying && values.length > 1
      ? { property, operator: 'in', value: values }
      : { property, operator: 'eq', value },
  );
  return [...filters, ...scope];
}

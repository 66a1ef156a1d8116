import { isDate } from 'node:util/types';
import { show } from '../values/usage-error';
import { columnOf } from './columns';
import { isNull } from './compare';
import type { Condition, Search } from './conditions';
import { convert } from './convert';
import { StoreRefusal, type Column, type Filter, type Store } from './store';

/** SQLite refuses a pattern of more than 50,000 bytes, and PostgreSQL a regular expression that is too complex. */
const MAX_SEARCH_LENGTH = 1000;
/** A longer list of times is compared to the microsecond, since each time would be a branch of the query. */
const MAX_TIME_RANGES = 200;

/** Filters that all must hold, or `undefined` where no row can match, and so no query is needed. */
export type Where = Filter[] | undefined;

/** Puts filters in the form that a store is promised: see `Filter`. */
export function normalize(store: Store, filters: readonly Filter[]): Where {
  const where: Filter[] = [];
  for (const filter of filters) {
    const normal = normalizeOne(store, filter);
    if (!normal) return undefined;
    where.push(...normal);
  }
  return where;
}

function normalizeOne(store: Store, filter: Filter): Where {
  if ('native' in filter) return [filter];
  if ('anyOf' in filter) return anyOf(filter.anyOf.map((branch) => normalize(store, branch)));
  const column = columnOf(store, filter.property);
  if (filter.value === undefined) {
    throw new TypeError(`The condition on ${show(filter.property)} has undefined as its value.`);
  }
  if (filter.operator !== 'contains') return normalizeCondition(filter, column);
  if (filter.value.length > MAX_SEARCH_LENGTH) throw new StoreRefusal('value', [filter.property]);
  return convert(filter.value, { type: 'text' }) === undefined ? undefined : [filter];
}

export function anyOf(branches: readonly Where[]): Where {
  const possible = branches.filter((branch) => branch !== undefined);
  if (possible.some((branch) => !branch.length)) return [];
  return possible.length > 1 ? [{ anyOf: possible }] : possible[0];
}

function normalizeCondition(condition: Condition, column: Column): Where {
  const { property, operator } = condition;
  const hasNone = (value: boolean): Where =>
    column.nullable || column.array ? [{ property, operator: 'null', value }] : value ? undefined : [];
  if (condition.operator === 'null') return hasNone(condition.value);
  if (condition.operator === 'in') {
    const converted = new Set(condition.value.map((item) => convert(item, column)));
    converted.delete(undefined);
    const equal = oneOf(property, [...converted], column);
    return condition.value.includes(null) ? anyOf([equal, hasNone(true)]) : equal;
  }
  if (isNull(condition.value) && (operator === 'eq' || operator === 'ne')) return hasNone(operator === 'eq');

  const value = convert(condition.value, column);
  if (operator === 'eq') return value === undefined ? undefined : oneOf(property, [value], column);
  if (operator === 'ne') {
    if (value === undefined) return [];
    const differs = compared(property, 'ne', value, column);
    return column.nullable ? anyOf([differs, hasNone(true)]) : differs;
  }
  if (value === undefined || column.array) throw new StoreRefusal('value', [property]);
  return compared(property, condition.operator, value, column);
}

function oneOf(property: string, values: readonly unknown[], column: Column): Where {
  if (values.length <= (column.microseconds ? MAX_TIME_RANGES : 1)) {
    return anyOf(values.map((value) => compared(property, 'eq', value, column)));
  }
  return [{ property, operator: 'in', value: values }];
}

type Comparison = Exclude<Condition['operator'], 'in' | 'null'>;

/** A client is shown a `Date`, so the time that it sends back stands for that whole millisecond. */
function compared(property: string, operator: Comparison, value: unknown, column: Column): Where {
  if (!column.microseconds || column.array || !isDate(value)) return [{ property, operator, value }];
  const end = convert(new Date(value.getTime() + 1), column);
  const before: Filter[] = [{ property, operator: 'lt', value }];
  const from: Filter[] = [{ property, operator: 'gte', value }];
  const after: Where = end ? [{ property, operator: 'gte', value: end }] : undefined;
  const until: Filter[] = [
    end ? { property, operator: 'lt', value: end } : { property, operator: 'null', value: false },
  ];
  return {
    lt: before,
    gte: from,
    gt: after,
    lte: until,
    eq: [...from, ...until],
    ne: anyOf([before, after]),
  }[operator];
}

export function searchFilter({ text, properties }: Search): Filter {
  return { anyOf: properties.map((property) => [{ property, operator: 'contains', value: text }]) };
}

/** Leaves out the rows that `softDelete` has marked, with a time or with `true`. */
export function notDeleted(store: Store): Filter[] {
  const { softDelete: property } = store;
  if (property === undefined) return [];
  const isUnset: Filter = { property, operator: 'null', value: true };
  const isFalse: Filter = { property, operator: 'eq', value: false };
  const { type, nullable } = columnOf(store, property);
  if (type !== 'boolean' && type !== 'other') return [isUnset];
  return [nullable ? { anyOf: [[isUnset], [isFalse]] } : isFalse];
}

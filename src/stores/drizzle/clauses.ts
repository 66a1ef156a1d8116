import { sql, type Column as DrizzleColumn, type SQL, type SQLWrapper } from 'drizzle-orm';
import type { Members } from '../../values/json';
import { anyCasePattern, anyCaseRegex, hasOnlyAsciiCases } from '../compare';
import type { Condition } from '../conditions';
import type { Filter, StoreList, StoreOrder, TupleComparison } from '../store';
import { columnAt, comparable, toArrayLiteral, toDriver } from './operands';
import { detailsOf, type Schema } from './schema';

export type JoinTables = ReadonlyMap<string, StoreList & { readonly schema: Schema }>;

const OPERATORS = { eq: ' = ', ne: ' <> ', lt: ' < ', lte: ' <= ', gt: ' > ', gte: ' >= ' };
/** SQLite refuses an expression more than 1,000 levels deep, and each OR of a chain is a level. */
const MAX_CHAIN = 100;

/**
 * A WHERE clause with a placeholder for every value. Two clauses with the same `shape` have the same SQL, so a
 * query that was built for one can be run with the other's `values`.
 */
export class WhereClause {
  readonly values: Members = {};
  /** `undefined` with a native condition, whose SQL only Drizzle can tell. */
  shape: string | undefined = '';
  /** SQL text, the number of a placeholder, or something of Drizzle's. */
  private readonly parts: (string | number | SQLWrapper)[] = [];
  private count = 0;

  constructor(
    private readonly schema: Schema,
    private readonly joinTables: JoinTables,
    where: readonly Filter[],
  ) {
    this.all(where);
  }

  toSql(): SQL | undefined {
    const toChunk = (part: string | number | SQLWrapper) =>
      typeof part === 'string'
        ? sql.raw(part)
        : typeof part === 'number'
          ? sql.placeholder(String(part))
          : part;
    return this.parts.length ? sql.join(this.parts.map(toChunk)) : undefined;
  }

  private add(part: string | number | SQLWrapper, shape: string | undefined): this {
    this.parts.push(part);
    if (this.shape !== undefined) this.shape = shape === undefined ? undefined : this.shape + shape;
    return this;
  }

  private text(text: string): this {
    return this.add(text, text);
  }

  private bind(value: unknown): this {
    this.values[this.count] = value;
    return this.add(this.count++, '?');
  }

  private column(schema: Schema, property: string): this {
    return this.add(comparable(schema, property), `"${schema.name}"."${property}"`);
  }

  private each<T>(items: readonly T[], separator: string, write: (item: T, index: number) => void): this {
    items.forEach((item, index) => {
      if (index) this.text(separator);
      write(item, index);
    });
    return this;
  }

  private all(filters: readonly Filter[]): void {
    this.each(filters, ' and ', (filter) => {
      if ('native' in filter) {
        this.text('(')
          .add(filter.native as SQLWrapper, undefined)
          .text(')');
      } else if ('anyOf' in filter && filter.tuple) this.tuple(filter.tuple);
      else if ('anyOf' in filter) this.any(filter.anyOf);
      else if (filter.operator === 'contains') this.contains(filter.property, filter.value);
      else this.condition(filter);
    });
  }

  private any(branches: readonly (readonly Filter[])[]): void {
    const half = branches.length >> 1;
    this.text('(');
    if (branches.length <= MAX_CHAIN) this.each(branches, ' or ', (branch) => this.all(branch));
    else this.each([branches.slice(0, half), branches.slice(half)], ' or ', (some) => this.any(some));
    this.text(')');
  }

  private tuple({ properties, operator, values }: TupleComparison): void {
    const { schema } = this;
    this.text('(').each(properties, ', ', (property) => this.column(schema, property));
    this.text(`)${OPERATORS[operator]}(`);
    this.each(properties, ', ', (property, index) =>
      this.bind(toDriver(columnAt(schema, property), values[index])),
    );
    this.text(')');
  }

  /** LIKE knows the cases of ASCII alone, in SQLite and in PostgreSQL's C locale, so other text spells its cases out. */
  private contains(property: string, text: string): void {
    const { isPostgres, columns } = this.schema;
    this.column(this.schema, property);
    if (isPostgres && columns[property]?.type !== 'text') this.text('::text');
    if (hasOnlyAsciiCases(text)) {
      this.text(isPostgres ? ' ilike ' : ' like ').bind(`%${text.replace(/[\\%_]/g, '\\$&')}%`);
      if (!isPostgres) this.text(" escape '\\'");
    } else if (isPostgres) {
      this.text(' ~ ').bind(anyCaseRegex(text));
    } else {
      this.text(' glob ').bind(
        `*${anyCasePattern(text, (character) => character.replace(/[*?[]/, '[$&]'))}*`,
      );
    }
  }

  private condition(condition: Condition): void {
    const { schema } = this;
    const { property, operator } = condition;
    const list = this.joinTables.get(property);
    const column = schema.columns[property];
    const isMembership = operator === 'eq' || operator === 'ne' || operator === 'in';
    if (list) this.inJoinTable(list, condition);
    else if (column?.array) this.inArray(condition);
    else if (column?.type === 'json' && isMembership) this.inJson(condition);
    else if (operator === 'null') {
      this.column(schema, property).text(condition.value ? ' is null' : ' is not null');
    } else if (operator === 'in') {
      this.column(schema, property).oneOf(columnAt(schema, property), condition.value);
    } else {
      this.column(schema, property)
        .text(OPERATORS[operator])
        .bind(toDriver(columnAt(schema, property), condition.value));
    }
  }

  /** The list is one bound value, so that the SQL is the same for any length and meets no limit on parameters. */
  private oneOf(column: DrizzleColumn, given: readonly unknown[]): void {
    const values = given.map((value) => toDriver(column, value));
    if (this.schema.isPostgres) {
      this.text(' = any(').bind(toArrayLiteral(values));
    } else if (
      values.every(
        (value) => typeof value === 'string' || typeof value === 'bigint' || Number.isSafeInteger(value),
      )
    ) {
      const items = values.map((value) =>
        typeof value === 'string' ? JSON.stringify(value) : String(value),
      );
      this.text(' in (select value from json_each(').bind(`[${items.join()}]`).text(')');
    } else {
      this.text(' in (').each(values, ', ', (value) => this.bind(value));
    }
    this.text(')');
  }

  private inJoinTable(
    { schema, own, other, references }: StoreList & { schema: Schema },
    condition: Condition,
  ): void {
    const isNegated = condition.operator === 'ne' || (condition.operator === 'null' && condition.value);
    if (isNegated) {
      this.text('not exists (select 1 from ').add(schema.table, schema.name).text(' where ');
      this.column(schema, own).text(' = ').column(this.schema, references);
    } else {
      this.column(this.schema, references).text(' in (select ').column(schema, own);
      this.text(' from ').add(schema.table, schema.name);
    }
    if (condition.operator !== 'null') {
      this.text(isNegated ? ' and ' : ' where ')
        .column(schema, other)
        .oneOf(columnAt(schema, other), itemsOf(condition));
    }
    this.text(')');
  }

  private inArray(condition: Condition): void {
    const { schema } = this;
    const { property } = condition;
    if (condition.operator === 'null') {
      this.text('coalesce(cardinality(')
        .column(schema, property)
        .text(condition.value ? '), 0) = 0' : '), 0) > 0');
      return;
    }
    const column = columnAt(schema, property);
    const items = itemsOf(condition).map((item) => toDriver(detailsOf(column).baseColumn ?? column, item));
    this.text(condition.operator === 'ne' ? 'not (' : '(');
    this.column(schema, property).text(' && ').bind(toArrayLiteral(items)).text(')');
  }

  /** A JSON array that holds one of the values, or a JSON value that is one. */
  private inJson(condition: Condition): void {
    const { schema } = this;
    const items = itemsOf(condition);
    if (condition.operator === 'ne') this.text('not ');
    if (schema.isPostgres) {
      this.text('(').column(schema, condition.property).text('::jsonb @> any(');
      this.bind(toArrayLiteral(items.map((item) => JSON.stringify(item)))).text('::jsonb[]))');
    } else {
      this.text('exists (select 1 from json_each(cast(').column(schema, condition.property);
      this.text(' as text)) where value in (select value from json_each(')
        .bind(JSON.stringify(items))
        .text(')))');
    }
  }
}

const itemsOf = (condition: Condition) => (condition.operator === 'in' ? condition.value : [condition.value]);

export function orderBy(schema: Schema, sort: readonly StoreOrder[]): SQL[] {
  return sort.map(({ property, descending, nulls }) => {
    const direction =
      (descending ? ' desc' : ' asc') + (nulls ? ` nulls ${nulls === 'first' ? 'first' : 'last'}` : '');
    return sql`${comparable(schema, property)}${sql.raw(direction)}`;
  });
}

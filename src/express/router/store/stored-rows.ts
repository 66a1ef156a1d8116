import { isDeepStrictEqual } from 'node:util';
import type { CompiledDefinition } from '../../../resources/compiled-definition';
import type { Operation } from '../../../resources/operations';
import { propertyIn } from '../../../resources/rows';
import type { Scope } from '../../../stores/scope';
import type { Filter } from '../../../stores/store';
import type { Table } from '../../../stores/table';
import { isList, isRecord, put, valueAt, type Members } from '../../../values/json';
import { andThen, outcomeOf, type Steps } from '../../../values/steps';
import { at } from '../../../values/usage-error';
import { keepPrivate } from '../../respond/caching';
import { toPathText } from '../access/parents';
import type { Call } from '../exchange';
import type { Handler, RouterOptions, Transaction } from '../options';
import { pathPropertiesOf } from '../properties';
import type { QueryValues } from '../query';
import {
  callHandler,
  handWritten,
  type BatchQuery,
  type Lookup,
  type RowSource,
  type Submission,
} from '../row-source';
import { findInBatch, type Sought } from './batch';
import { checkColumns } from './check-columns';
import { inColumnNames, tableOf } from './column-names';
import { defaultHandler } from './default-handlers';
import { toProblem } from './problems';
import { Writes, type Path } from './writes';

const EVERY_ROW: Scope = { where: [], values: {} };

/** The rows of a router that has a store. Every query has the path and the scope as its conditions. */
export class StoredRows implements RowSource {
  readonly transaction: Transaction;
  readonly database: unknown;
  readonly hasOneRule: boolean;
  readonly #table: Table;
  /** For a `load` or `list` that the application gives beside the store. */
  readonly #own: RowSource;

  constructor(
    private readonly definition: CompiledDefinition,
    private readonly options: RouterOptions,
    private readonly parent: CompiledDefinition | undefined,
  ) {
    const table = (this.#table = at(['store'], () => tableOf(definition, options.store)));
    this.#own = handWritten(options);
    this.transaction = options.transaction ?? ((work) => table.store.transaction(work));
    this.database = table.store.database;
    this.hasOneRule = !options.load && !options.list;
    checkColumns(definition, table, options, parent);
  }

  defaultFor(operation: Operation): Handler | undefined {
    return defaultHandler(this.definition, this.#table, operation);
  }

  *fixedValues(call: Call): Steps<Members> {
    return (yield* this.#scopeOf(call)).values;
  }

  *load(call: Call, embed: ReadonlySet<string>, tx: unknown, lock: boolean): Steps<unknown> {
    const path = this.#pathOf(call, false);
    const { where } = yield* this.#scopeOf(call);
    if (this.options.load) {
      // The application's `load` need not know how to lock the row, and cannot widen the scope.
      if (lock || where.length) {
        const found = yield* this.#table.find(
          { where: [...equalTo(path.columns), ...where], lock, withDeleted: true },
          tx,
        );
        if (where.length && !found.length) return undefined;
      }
      return yield* this.#own.load(call, embed, tx, lock);
    }
    const [row] = yield* this.#table.find(
      { where: [...equalTo(path.columns), ...where], limit: 1, lock },
      tx,
    );
    return row && Object.assign(row, path.added);
  }

  *list(call: Call, asked: QueryValues): Steps<unknown> {
    if (this.options.list) return yield* this.#ownList(call, asked);
    const { page = { limit: 0, offset: 0 } } = asked;
    const { where: filters = [], search, sort } = inColumnNames(this.definition, this.#table, asked);
    const { columns, added } = this.#pathOf(call, true);
    const where = [...equalTo(columns), ...(yield* this.#scopeOf(call)).where, ...filters];
    const listing = yield* this.#table.page({ where, search, sort, ...page }, undefined);
    for (const row of listing.rows) Object.assign(row, added);
    return listing;
  }

  *findAll(
    lookups: readonly Lookup[],
    { property, limit, onQuery }: BatchQuery,
    tx: unknown,
  ): Steps<Members[][]> {
    const id = pathPropertiesOf(this.definition).self.at(-1);
    // A scope that serves a collection does not depend on the id, so one call serves all the rows under one path.
    const ignored = lookups.length > 1 && this.definition.collection ? id?.parameter : undefined;
    const paths = lookups.map(({ call }) => this.#pathOf(call, false));
    const sought: (Sought | undefined)[] = [];
    for (const [index, { call, value }] of lookups.entries()) {
      const scope = yield* call.exchange.unlessRefused(this.#scopeOf(call, ignored));
      const columns = paths[index]?.columns ?? {};
      if (property !== undefined) put(columns, property, value);
      sought.push(scope && { columns, scope: scope.where });
    }
    const sort = id && property !== undefined ? [{ property: id.property, descending: false }] : [];
    onQuery?.();
    const found = yield* findInBatch(this.#table, sought, property ?? id?.property, { sort, limit }, tx);
    // One row can be found under two paths, which may add different values to it.
    return found.map((rows, index) => rows.map((row) => Object.assign({}, row, paths[index]?.added)));
  }

  *handle(call: Call, operation: Operation, handler: Handler, submission: Submission): Steps<unknown> {
    const path = this.#pathOf(call, operation.ofCollection);
    const writes = new Writes(
      this.definition,
      this.#table,
      operation,
      path,
      yield* this.#scopeOf(call),
      submission,
    );
    return yield* writes.during(() => callHandler(call, handler, submission, writes.functions()));
  }

  toProblem(error: unknown, operation: Operation, call: Call): unknown {
    return toProblem(error, this.definition, operation, call.context);
  }

  /** The application's own `list`, which must give only rows that are in the scope. */
  *#ownList(call: Call, asked: QueryValues): Steps<unknown> {
    const { where } = yield* this.#scopeOf(call);
    const listing = yield* this.#own.list(call, asked);
    const rows = valueAt(listing, ['rows']);
    const property = this.definition.routes.self?.properties.at(-1);
    if (!where.length || !isList(rows) || property === undefined) return listing;
    const ids = rows.filter(isRecord).map((row) => row[property]);
    const listed: Filter[] = [
      ...equalTo(this.#pathOf(call, true).columns),
      { property, operator: 'in', value: ids },
    ];
    const found = yield* this.#table.find({ where: [...listed, ...where], withDeleted: true }, undefined);
    const allowed = new Set(found.map((row) => String(toPathText(row[property]))));
    if (ids.every((id) => allowed.has(String(toPathText(id))))) return listing;
    throw new TypeError(
      "resourceRouter: list gave a row that is outside the scope. Give its query the scope's conditions too.",
    );
  }

  /** The path's parameters by the row's property: those that are columns, and those that are added to the rows. */
  #pathOf({ params, parent }: Call, ofCollection: boolean): Path {
    const path: Path = { columns: {}, added: {} };
    const table = this.#table;
    const inPath = pathPropertiesOf(this.definition)[ofCollection ? 'collection' : 'self'];
    inPath.forEach(({ parameter, property }, index) => {
      if (params[parameter] === undefined) return;
      // The parent's row has its id as it is stored: 7 for "7", and a UUID in lower case.
      const ofParent = this.parent?.routes.self?.properties[index];
      const stored = parent && ofParent !== undefined ? propertyIn(parent, ofParent) : undefined;
      const value = isScalarId(stored) ? stored : params[parameter];
      if (table.has(property) === false) put(path.added, property, value);
      // A wildcard gives segments, which a column of text holds as one path.
      else put(path.columns, property, isList(value) && !table.holdsList(property) ? value.join('/') : value);
    });
    return path;
  }

  /** Asks `scope` once for each path of a request. */
  *#scopeOf({ exchange, context, params, texts, parent }: Call, ignored?: string): Steps<Scope> {
    const { scope } = this.options;
    if (!scope) return EVERY_ROW;
    const known = exchange.memoryOf<() => Scope>(this);
    const key = JSON.stringify(without(texts, ignored));
    const earlier = known.get(key);
    if (earlier) return earlier();
    keepPrivate(exchange.res);
    const argument = { context, params: without(params, ignored), parent: parent?.source };
    const asking = andThen(
      exchange.ask(exchange.paramsFor(texts), () => scope(argument)),
      (given) => {
        const result = this.#table.scope(given);
        // Equal scopes become one object, so that their rows are found by one condition.
        const distinct = exchange.memoryOf<Scope>(this.#table);
        for (const other of distinct.values()) if (isDeepStrictEqual(other, result)) return other;
        distinct.set(key, result);
        return result;
      },
    );
    const remembering = andThen(outcomeOf(asking), (outcome) => {
      known.set(key, outcome);
      return outcome;
    });
    return (yield* exchange.outsideTransaction(remembering))();
  }
}

const isScalarId = (value: unknown) => ['string', 'number', 'bigint'].includes(typeof value);

function without(values: Readonly<Members>, ignored: string | undefined): Readonly<Members> {
  if (ignored === undefined) return values;
  const rest: Members = {};
  for (const name of Object.keys(values)) if (name !== ignored) put(rest, name, values[name]);
  return rest;
}

function equalTo(values: Members): Filter[] {
  return Object.entries(values).map(([property, value]) => ({ property, operator: 'eq', value }));
}

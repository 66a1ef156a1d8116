import { isAbsent } from '../../../model/representation';
import { propertyIn, rowContext, type RowContext } from '../../../resources/rows';
import type { PathTexts } from '../../../urls/path-pattern';
import type { RouteBinding } from '../../../urls/route-binding';
import { andThen, type Steps } from '../../../values/steps';
import { explained } from '../../../values/usage-error';
import type { Call, Exchange } from '../exchange';
import type { Router } from '../router';
import type { Lookup } from '../row-source';
import { contextOf } from './contexts';
import { belongsTo, parentPathOf, toPathText } from './parents';

/*
 * The one way to a row. A parent, an id in a body, an embed and the request's own row are all found by the router
 * that they belong to, as this caller: first its parents from the top, then its context, then its `load` or store.
 */

/** A row by its whole path, or the rows that have `value` in a property, under a path that lacks the id. */
export interface Wanted {
  readonly texts: PathTexts;
  readonly value?: unknown;
}

export interface FindOptions {
  /** The property that has each `value`. Without it, the paths are whole. */
  readonly property?: string | undefined;
  /** The embeds of the wanted rows that were asked for. */
  readonly embed?: ReadonlySet<string>;
  /** Asks the database again for rows that this request has found already. */
  readonly fresh?: boolean;
  /** The most rows that a store may give, and the error for more. */
  readonly limit?: { readonly max: number; readonly refuse: () => Error };
  /** Called when the store's query is sent, if none of the application's functions has still to run. */
  readonly onQuery?: () => void;
}

const NO_EMBEDS: ReadonlySet<string> = new Set();

/** What the router's functions get for the request's own path, or the reason why that path names nothing. */
export function* enter(
  exchange: Exchange,
  router: Router,
  route: RouteBinding | undefined,
): Steps<Call | 'no parent' | 'wrong parameter'> {
  const { texts } = exchange;
  const parent = router.parent && (yield* findParents(exchange, router.parent, route, [{ texts }]))[0];
  if (router.parent && !parent) return 'no parent';
  const call = yield* callFor(exchange, router, texts, parent);
  exchange.isLookingUp = true;
  return call ?? 'wrong parameter';
}

/** The row at the path of `call`, or `undefined` if this caller has none there. */
export function* loadRow(
  router: Router,
  call: Call,
  embed: ReadonlySet<string>,
  tx: unknown,
  lock = false,
): Steps<RowContext | undefined> {
  const source = yield* router.rows.load(call, embed, tx, lock);
  return isAbsent(source)
    ? undefined
    : explained('resourceRouter: load', 'the row', () => toRow(router, call, source));
}

/** A row that the router's `load`, `list` or store gave. `undefined` if its own path names another parent. */
export function toRow({ definition, parent }: Router, call: Call, source: unknown): RowContext | undefined {
  const { exchange, texts } = call;
  const row = rowContext(
    source,
    call.context,
    texts === exchange.texts ? texts : Object.assign({}, exchange.texts, texts),
  );
  return !parent || !call.parent || belongsTo(definition, row, parent.definition, call.parent)
    ? row
    : undefined;
}

/** The rows for each that is wanted. A store is asked once for all of them, and so is that of each parent. */
export function* findRows(
  exchange: Exchange,
  router: Router,
  wanted: readonly Wanted[],
  options: FindOptions = {},
): Steps<(readonly RowContext[])[]> {
  const known = exchange.memoryOf<readonly RowContext[]>(router);
  const keys = wanted.map((one) => keyOf(router, one, options.property));
  const { transaction } = exchange;
  const isShared = transaction !== undefined && router.sharesDatabaseWith(transaction.owner as Router);
  // A row that was found without its embeds does not have them. In a transaction, only its own database is asked again.
  const isFresh =
    (options.fresh && (!transaction || isShared)) || Boolean(options.embed?.size && router.options.load);
  const missing = new Map<string, Wanted>();
  wanted.forEach((one, index) => {
    const key = keys[index] ?? '';
    if (isFresh || !known.has(key)) missing.set(key, one);
  });
  if (missing.size) {
    const lookups = yield* lookupsFor(exchange, router, missing);
    const fetch = fetchRows(
      exchange,
      router,
      [...lookups.values()],
      options,
      isShared ? transaction.tx : undefined,
    );
    const remember = andThen(fetch, (found) => {
      for (const key of missing.keys()) known.set(key, []);
      [...lookups.keys()].forEach((key, index) => known.set(key, found[index] ?? []));
    });
    yield* isShared ? remember : exchange.outsideTransaction(remember);
  }
  return keys.map((key) => known.get(key) ?? []);
}

/** Notes rows that `load` would give, so that they need not be found again as the parents of their embeds. */
export function rememberRows(exchange: Exchange, router: Router, rows: Iterable<RowContext>): void {
  const { self } = router.definition.routes;
  const known = exchange.memoryOf<readonly RowContext[]>(router);
  for (const row of rows) {
    known.set(JSON.stringify(self?.properties.map((property) => toPathText(propertyIn(row, property)))), [
      row,
    ]);
  }
}

function keyOf({ definition }: Router, { texts, value }: Wanted, property: string | undefined): string {
  const path = definition.routes.self?.pattern.parameters.map(({ name }) => texts[name]);
  return JSON.stringify(property === undefined ? path : [path, property, toPathText(value)]);
}

function* findParents(
  exchange: Exchange,
  parent: Router,
  route: RouteBinding | undefined,
  children: readonly Wanted[],
): Steps<(RowContext | undefined)[]> {
  const wanted = children.map(({ texts }) => ({ texts: parentPathOf(parent.definition, route, texts) }));
  return (yield* findRows(exchange, parent, wanted)).map(([row]) => row);
}

function* callFor(
  exchange: Exchange,
  router: Router,
  texts: PathTexts,
  parent: RowContext | undefined,
): Steps<Call | undefined> {
  const context = yield* contextOf(exchange, router, texts, parent);
  const params = yield* router.readParams(texts);
  return params && { exchange, req: exchange.req, res: exchange.res, context, params, texts, parent };
}

/** Leaves out each path that has a wrong parameter, or a parent that is not this caller's. */
function* lookupsFor(
  exchange: Exchange,
  router: Router,
  wanted: ReadonlyMap<string, Wanted>,
): Steps<Map<string, Lookup>> {
  const { parent, definition } = router;
  const parents =
    parent && (yield* findParents(exchange, parent, definition.routes.self, [...wanted.values()]));
  const lookups = new Map<string, Lookup>();
  let index = 0;
  for (const [key, { texts, value }] of wanted) {
    const row = parents?.[index++];
    if (parents && !row) continue;
    const call = yield* exchange.unlessRefused(callFor(exchange, router, texts, row));
    if (call) lookups.set(key, { call, value });
  }
  return lookups;
}

function* fetchRows(
  exchange: Exchange,
  router: Router,
  lookups: readonly Lookup[],
  { property, embed = NO_EMBEDS, limit, onQuery }: FindOptions,
  tx: unknown,
): Steps<RowContext[][]> {
  const { rows, options, definition } = router;
  const load = (call: Call) => exchange.unlessRefused(loadRow(router, call, embed, tx));
  const usesStore = rows.findAll && (property !== undefined || !options.load) && lookups.length > 0;
  const max = limit?.max ?? Infinity;
  const query = { property, limit: max + 1, onQuery: options.load ? undefined : onQuery };
  const stored = usesStore ? yield* rows.findAll?.(lookups, query, tx) ?? [] : undefined;
  // The rows are counted before `load` and `access` drop any, or a list that was cut short would pass for whole.
  if (limit && stored && stored.reduce((sum, some) => sum + some.length, 0) > max) throw limit.refuse();
  const found: RowContext[][] = [];
  // One at a time, since the functions share `req.params` and a transaction has one connection.
  for (const [index, { call }] of lookups.entries()) {
    const candidates = stored
      ? (stored[index] ?? []).map((source) => toRow(router, call, source))
      : [yield* load(call)];
    const visible: RowContext[] = [];
    for (let row of candidates) {
      // The application's own `load` may refuse a row that the store has, so it has the last word.
      if (row && stored && options.load) {
        const texts = { ...call.texts, ...idOf(definition.routes.self, row) };
        const params = yield* router.readParams(texts);
        row = params && (yield* load({ ...call, texts, params }));
      }
      if (row) visible.push(row);
    }
    found.push(visible);
  }
  return found;
}

function idOf(self: RouteBinding | undefined, row: RowContext): PathTexts {
  const name = self?.pattern.parameters.at(-1)?.name;
  const text = self && name !== undefined ? toPathText(propertyIn(row, self.propertyOf(name))) : undefined;
  return name === undefined || text === undefined ? {} : { [name]: text };
}

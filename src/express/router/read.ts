import type { Request } from 'express';
import { isAbsent, mapPresent, type Representation } from '../../model/representation';
import type { CompiledCollection } from '../../resources/compiled-definition';
import { operationsOf } from '../../resources/operations';
import { represent } from '../../resources/represent';
import type { RowContext } from '../../resources/rows';
import { memoByObject } from '../../values/memo';
import { ANYTHING, checkMembers, LIST, required, rule, type Rules } from '../../values/options';
import type { Steps } from '../../values/steps';
import { at, explained, UsageError } from '../../values/usage-error';
import { EmbedLoader } from './access/embeds';
import { loadRow, toRow } from './access/find';
import type { Endpoint } from './endpoints';
import type { Call } from './exchange';
import { missingRow, nothingAt } from './not-found';
import { pageMaker } from './page';
import type { QueryValues } from './query';
import type { Router } from './router';
import { derivedVersion } from './version';

/** Answers one request. */
export type Serve = (call: Call, asked: QueryValues) => Steps<void>;

/** `paginate` checks these. */
const PASSED_ON = rule(ANYTHING.expected, () => true);
const NUMBERED = { rows: required(LIST), total: PASSED_ON, hasMore: PASSED_ON };
const BY_CURSOR = { rows: required(LIST), total: PASSED_ON, next: PASSED_ON, prev: PASSED_ON };

/** Serves the resource at `self`. */
export function itemReader(router: Router): Serve {
  const { definition } = router;
  return function* (call, asked) {
    const { exchange, req, res } = call;
    const row = yield* loadRow(router, call, asked.embed, undefined);
    if (!row) throw missingRow(definition, req, call.texts);
    if (asked.embed.size) {
      yield* new EmbedLoader(exchange).load(router, definition.main, [row], asked.embed, 'loaded');
    }
    res.hal(explained('resourceRouter: load', 'the row', () => representItem(req, router, row, asked)));
  };
}

/** Serves a page of the collection. */
export function listReader(router: Router, collection: CompiledCollection, { pattern }: Endpoint): Serve {
  const { view, paging } = collection;
  const rules: Rules = paging.by === 'cursor' ? BY_CURSOR : NUMBERED;
  const toPage = pageMaker(collection, pattern);
  const origin = router.rows.hasOneRule ? 'loaded' : 'listed';
  const ofList = <T>(work: () => T) => explained('resourceRouter: list', 'the result', work);

  return function* (call, asked) {
    const { fields, ...values } = asked;
    const listing = yield* router.rows.list(call, values);
    if (isAbsent(listing)) throw nothingAt(call.req);
    ofList(() => checkMembers(listing, rules));
    const { rows: sources, ...extent } = listing as { rows: unknown[] };
    const eachRow = <T>(list: readonly unknown[], map: (one: unknown) => T) =>
      ofList(() => at(['rows'], () => mapPresent(list, map)));
    const rows = eachRow(sources, (source) => toRow(router, call, source) ?? refuseStrayRow());
    if (asked.embed.size) yield* new EmbedLoader(call.exchange).load(router, view, rows, asked.embed, origin);
    const items = eachRow(rows, (row) => represent(view, row as RowContext, fields));
    call.res.hal(ofList(() => toPage(call, asked, items, extent)));
  };
}

function refuseStrayRow(): never {
  throw new UsageError(
    'belongs to another parent than the one in the path. List only the rows of that parent.',
  );
}

/** A router that changes rows must be able to tell their versions apart, even if the definition has none. */
const needsDerivedVersion = memoByObject(
  ({ definition }: Router) =>
    !definition.version &&
    !definition.lockVersion &&
    operationsOf(definition).some(({ isConditional }) => isConditional),
);

/** A row of the router's own definition, as the whole answer. */
export function representItem(
  req: Request,
  router: Router,
  row: RowContext,
  { fields }: QueryValues,
): Representation {
  const representation = represent(router.definition.main, row, fields);
  if (needsDerivedVersion(router)) representation.lockVersion = derivedVersion(req, router.definition, row);
  // `version` sees neither the embeds that the router loaded nor what `access` hid, so it alone cannot justify a 304.
  if (representation.version !== undefined && (row.embeds || router.definition.access)) {
    return Object.assign(representation, { version: undefined, lockVersion: representation.version });
  }
  return representation;
}

import { isAbsent, mapPresent } from '../../model/representation';
import type { CompiledCollection } from '../../resources/compiled-definition';
import { represent } from '../../resources/represent';
import { rowContext } from '../../resources/rows';
import { ANYTHING, checkMembers, LIST, required, rule, type Rules } from '../../values/options';
import { settled } from '../../values/steps';
import { at, explained } from '../../values/usage-error';
import type { Endpoint } from './endpoints';
import { nothingAt } from './exchange';
import type { Serve } from './serve';
import { pageMaker } from './page';

/** `paginate` checks these. */
const PASSED_ON = rule(ANYTHING.expected, () => true);
const NUMBERED = { rows: required(LIST), total: PASSED_ON, hasMore: PASSED_ON };
const BY_CURSOR = { rows: required(LIST), total: PASSED_ON, next: PASSED_ON, prev: PASSED_ON };

/** Serves a page of the collection. */
export function lister(collection: CompiledCollection, { handler, pattern }: Endpoint): Serve {
  const rules: Rules = collection.paging.by === 'cursor' ? BY_CURSOR : NUMBERED;
  const toPage = pageMaker(collection, pattern);
  return function* (call, asked) {
    const { req, res, context, params } = call;
    const { fields, ...values } = asked;
    const listing = yield* settled(handler?.({ req, res, context, params, ...values }));
    if (isAbsent(listing)) throw nothingAt(req);
    res.hal(
      explained('resourceRouter: list', 'the result', () => {
        checkMembers(listing, rules);
        const { rows, ...extent } = listing as { rows: unknown[] };
        const items = at(['rows'], () =>
          mapPresent(rows, (row) => represent(collection.view, rowContext(row, context, call.texts), fields)),
        );
        return toPage(call, asked, items, extent);
      }),
    );
  };
}

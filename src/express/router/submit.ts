import type { Request } from 'express';
import { Problem } from '../../model/problem';
import { isAbsent, type Representation } from '../../model/representation';
import { isQueryMethod } from '../../model/resource';
import { wordedProblem } from '../../model/worded-problem';
import { availabilityOf, type CompiledForm } from '../../resources/compiled-form';
import { represent } from '../../resources/represent';
import { rowContext, type RowContext } from '../../resources/rows';
import type { Members } from '../../values/json';
import { settled, type Steps } from '../../values/steps';
import { explained, show } from '../../values/usage-error';
import { phrase } from '../../words/phrase';
import { checkVersion } from '../input/check-version';
import { stateOf } from '../request/state';
import { invalidate } from '../respond/invalidate';
import { Reply } from '../respond/reply';
import { EmbedLoader } from './access/embeds';
import { loadRow } from './access/find';
import { checkReferences, rowAfter, type Submitted } from './access/references';
import type { Endpoint } from './endpoints';
import { MustLeaveTransaction, type Call } from './exchange';
import { inputReceiver, type Check } from './input';
import { missingRow } from './not-found';
import type { Handler } from './options';
import { formsOf } from './page';
import type { QueryValues } from './query';
import { representItem, type Serve } from './read';
import type { Statement } from './relations/sent';
import { refuseChanges } from './relations/unwritable';
import type { Router } from './router';
import { staleHrefs } from './stale';
import { inTransaction } from './transaction';
import { versionOf } from './version';

/** What a handler's work comes to. It is sent once the transaction has been committed. */
interface Outcome {
  readonly stale: readonly string[];
  readonly row?: RowContext;
  readonly answer?: Representation;
}

/** Work that had to be done outside the transaction, after which the submission is tried again. */
type Detour = () => Steps<void>;

/** A body of this many bytes takes longer to receive than a row takes to load a second time. */
const UPLOAD_BYTES = 16 * 1024;

/** Serves one form. `serve`, at the end, has the steps in their order. */
export function submitter(
  router: Router,
  { operation }: Endpoint,
  form: CompiledForm,
  handler: Handler,
): Serve {
  const { definition, rows, options } = router;
  const { method, ofCollection, status, isConditional, returns = definition } = operation;
  const { limit, uploadLimit, maxFiles, maxParts } = options;
  const receive = inputReceiver(definition, operation, form, { limit, uploadLimit, maxFiles, maxParts });
  const writes = !isQueryMethod(method);
  const transaction = writes ? rows.transaction : options.transaction;
  const hasRelations = definition.embeds.some(({ relation }) => relation);
  const ofLoad = <T>(work: () => T) => explained('resourceRouter: load', 'the row', work);
  const ofHandler = <T>(work: () => T) => explained(`resourceRouter: forms.${form.name}`, 'the row', work);

  /** Finds the row, or takes the collection's parameters for one, and refuses what needs no look at the body. */
  function* admit(call: Call, { embed }: QueryValues, tx: unknown, lock: boolean): Steps<RowContext> {
    const { req, params, context, texts } = call;
    const row = ofCollection
      ? rowContext(params, context, texts)
      : yield* loadRow(router, call, embed, tx, lock);
    if (!row) throw missingRow(definition, req, texts);
    ofLoad(() => {
      const availability = availabilityOf(form, row, ofCollection ? rowContext(texts, context) : row);
      if (availability === 'forbidden') throw refusal(403, form);
      if (isConditional) {
        checkVersion(req, versionOf(req, definition, row), { required: form.spec.requireVersion });
      }
      if (availability === 'conflict') throw refusal(409, form);
    });
    const offeredForm = () => offeredForms(call, row)?.[form.name] || undefined;
    stateOf(req).form = offeredForm;
    return row;
  }

  /** The forms as this caller is offered them, and so without the fields that they may not write. */
  function offeredForms(call: Call, row: RowContext): Representation['forms'] {
    const { collection, main } = definition;
    return ofCollection && collection ? formsOf(collection, call, call.req.path) : represent(main, row).forms;
  }

  /** The checks of a submission that look up other rows. */
  function* checkSubmitted(call: Call, unwritable: readonly Statement[], submitted: Submitted): Steps<void> {
    yield* refuseChanges(router, call, unwritable, submitted.row);
    yield* checkReferences(router, call, operation, submitted);
  }

  /** All that happens inside the transaction. */
  function* perform(
    call: Call,
    asked: QueryValues,
    check: Check,
    fixed: Members,
    tx: unknown,
  ): Steps<Outcome | Detour> {
    const { req, res, context, texts } = call;
    const subject = yield* admit(call, asked, tx, writes);
    const row = ofCollection ? undefined : subject;
    const after = (values: Members) => rowAfter(router, call, operation, { values, row, fixed });
    const { input, changes, unwritable } = yield* settled(ofLoad(() => check(subject, { row, after })));
    if (unwritable.length || (writes && hasRelations)) {
      const submitted = { values: changes ?? input, row, fixed };
      const detour = yield* orDetour(() => checkSubmitted(call, unwritable, submitted));
      if (detour) return detour;
    }
    // The handler may change the row in place.
    const before = staleHrefs(definition, row, texts, !ofCollection);
    const result = yield* rows.handle(call, operation, handler, {
      embed: asked.embed,
      row,
      input,
      changes,
      tx,
    });
    if (status === 204 || isAbsent(result) || call.exchange.isAnswered) return { stale: before };
    // A row that cannot be shown is the programmer's error, and here the transaction can still undo the write.
    return ofHandler(() => {
      const written = rowContext(result, context, texts);
      const isOwn = returns === definition;
      const answer = isOwn ? representItem(req, router, written, asked) : represent(returns.main, written);
      if (transaction) Reply.check(res, answer);
      if (!isOwn) return { stale: before, answer };
      return {
        stale: [...before, ...staleHrefs(definition, written, texts, !ofCollection)],
        row: written,
        answer,
      };
    });
  }

  /** The embeds as they are after the write. A change that was made is not reported as refused because of them. */
  function* withEmbeds(call: Call, asked: QueryValues, row: RowContext): Steps<Representation | undefined> {
    try {
      yield* new EmbedLoader(call.exchange).load(router, definition.main, [row], asked.embed, 'written');
    } catch (error) {
      if (!writes || !(error instanceof Problem) || error.status >= 500) throw error;
      row.embeds = new Map(
        definition.embeds.flatMap(({ rel, relation }) => (relation ? [[rel, undefined] as const] : [])),
      );
    }
    return row.embeds && ofHandler(() => representItem(call.req, router, row, asked));
  }

  return function* serve(call, asked) {
    const { exchange, req, res } = call;
    const fixed = yield* rows.fixedValues(call);
    // A caller who will be refused anyway need not send an upload first.
    if (ofCollection || isUpload(req)) yield* admit(call, asked, undefined, false);
    const check = yield* receive(req, res);
    let outcome: Outcome | Detour;
    for (;;) {
      outcome = yield* inTransaction(exchange, router, transaction, (tx) =>
        perform(call, asked, check, fixed, tx),
      );
      if (typeof outcome !== 'function') break;
      yield* outcome();
    }
    exchange.stopIfAnswered();
    const answer =
      (outcome.row && hasRelations ? yield* withEmbeds(call, asked, outcome.row) : undefined) ??
      outcome.answer;
    if (writes) invalidate(res, ...new Set(outcome.stale));
    if (answer) res.status(status).hal(answer);
    else res.status(204).end();
  };
}

/** Does the work. If the transaction must end first, gives the steps that do the work after it. */
function* orDetour(work: () => Steps<void>): Steps<Detour | undefined> {
  try {
    yield* work();
    return undefined;
  } catch (error) {
    if (!(error instanceof MustLeaveTransaction)) throw error;
    return function* () {
      yield* settled(error.pending);
      yield* work();
    };
  }
}

function isUpload({ headers }: Request): boolean {
  const isOfUnknownLength = headers['transfer-encoding'] !== undefined;
  const isMultipart = /^multipart\//i.test(headers['content-type'] ?? '');
  return isOfUnknownLength || isMultipart || Number(headers['content-length']) > UPLOAD_BYTES;
}

function refusal(status: 403 | 409, form: CompiledForm): Problem {
  const name = show(form.name);
  const detail =
    status === 403
      ? phrase('You are not permitted to use the form {name}.', { name })
      : phrase("The resource's present state does not allow the form {name}.", { name });
  return wordedProblem({ status, detail });
}

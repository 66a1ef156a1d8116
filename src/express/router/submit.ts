import { isAbsent, type Representation } from '../../model/representation';
import { isQueryMethod } from '../../model/resource';
import { availabilityOf, type CompiledForm } from '../../resources/compiled-form';
import { rowContext, type RowContext } from '../../resources/rows';
import type { AnyRow } from '../../resources/spec';
import { explained, show } from '../../values/usage-error';
import { checkVersion } from '../input/check-version';
import { invalidate } from '../respond/invalidate';
import { Reply } from '../respond/reply';
import type { Endpoint } from './endpoints';
import type { Call } from './exchange';
import type { Serve } from './serve';
import { versionOf } from './version';
import type { AnyHandlers } from './handlers';
import { inputReceiver, type Check } from './input';
import type { Rows } from './rows';
import { settled, type Steps } from '../../values/steps';
import { inTransaction } from './transaction';
import { wordedProblem } from '../../model/worded-problem';
import { phrase } from '../../words/phrase';

interface Outcome {
  readonly answer: Representation | undefined;
  readonly stale: readonly string[];
}

/** Serves one form. */
export function submitter(
  rows: Rows,
  { operation, handler }: Endpoint,
  form: CompiledForm,
  handlers: AnyHandlers,
): Serve {
  const { method, ofCollection, status, isConditional, returns = rows.definition } = operation;
  const { transaction, limit, uploadLimit, maxFiles, maxParts } = handlers;
  const receive = inputReceiver(rows.definition, operation, form, { limit, uploadLimit, maxFiles, maxParts });

  function admit({ req }: Call, subject: RowContext, addressed: RowContext): void {
    const availability = availabilityOf(form, subject, addressed);
    if (availability === 'forbidden') {
      const detail = phrase('You are not permitted to use the form {name}.', { name: show(form.name) });
      throw wordedProblem({ status: 403, detail });
    }
    if (isConditional)
      checkVersion(req, versionOf(req, rows.definition, subject), { required: form.spec.requireVersion });
    if (availability === 'conflict') {
      const detail = phrase("The resource's present state does not allow the form {name}.", {
        name: show(form.name),
      });
      throw wordedProblem({ status: 409, detail });
    }
  }

  function* perform(call: Call, embed: ReadonlySet<string>, check: Check, tx: unknown): Steps<Outcome> {
    const { req, res, context, params, texts } = call;
    const row = ofCollection ? undefined : yield* rows.load(call, embed, tx);
    const checked = explained('resourceRouter: load', 'the row', () => {
      const subject = rowContext(row ?? params, context);
      admit(call, subject, row ? subject : rowContext(texts, context));
      return check(subject);
    });
    // The handler may change the row in place.
    const before = rows.hrefsOf(row, texts, !ofCollection);
    const { input, changes } = yield* settled(checked);
    const result = yield* settled(handler?.({ req, res, context, params, embed, row, input, changes, tx }));
    if (status === 204 || isAbsent(result)) return { answer: undefined, stale: before };
    // A row that cannot be shown is a mistake that the transaction can still undo.
    const answer = rows.represent(result, call, `forms.${form.name}`, returns.main);
    if (transaction) {
      explained(`resourceRouter: forms.${form.name}`, 'the row', () => Reply.check(res, answer));
    }
    const after = returns === rows.definition ? rows.hrefsOf(result as AnyRow, texts, !ofCollection) : [];
    return { answer, stale: [...before, ...after] };
  }

  return function* (call, { embed }) {
    const { req, res } = call;
    const check = yield* receive(req, res);
    const { answer, stale } = yield* inTransaction(transaction, (tx) => perform(call, embed, check, tx));
    if (res.headersSent) return;
    if (!isQueryMethod(method)) invalidate(res, ...new Set(stale));
    if (answer) res.status(status).hal(answer);
    else res.status(204).end();
  };
}

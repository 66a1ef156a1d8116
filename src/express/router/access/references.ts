import type { Request } from 'express';
import { invalid } from '../../../model/invalid';
import { showsAny } from '../../../resources/access';
import type { Operation } from '../../../resources/operations';
import { propertyIn, rowContext, type RowContext } from '../../../resources/rows';
import { fieldMessage, toFieldErrors } from '../../../schema/check/validation-error';
import { shapeOf } from '../../../schema/shape/shape';
import { isList, isRecord, put, toList, type Members, type Path } from '../../../values/json';
import type { Steps } from '../../../values/steps';
import { phrase } from '../../../words/phrase';
import type { Call } from '../exchange';
import { isFieldFor, pathValues, propertyOfField } from '../properties';
import { protocolOfBody } from '../protocol';
import type { Router } from '../router';
import { toPathText } from './parents';
import { findRelated } from './related';

/** Ids are looked up this many at a time, so that a long list of wrong ones is refused early. */
const BATCH_SIZE = 1000;

const NOT_FOUND = fieldMessage('{field} refers to something that does not exist');

export interface Submitted {
  /** What the client changed or, in a form that does not edit, its whole input. */
  readonly values: unknown;
  /** The stored row. A form of the collection has none. */
  readonly row: RowContext | undefined;
  /** The values that a new row gets whatever the body says. */
  readonly fixed: Members;
}

/** Throws a 422 for each submitted id that the related router does not give to this caller. */
export function* checkReferences(
  router: Router,
  call: Call,
  operation: Operation,
  submitted: Submitted,
): Steps<void> {
  const { definition } = router;
  const { values, row } = submitted;
  if (!isRecord(values)) return;
  const missing: Path[] = [];
  let after: RowContext | undefined;
  for (const embed of definition.embeds) {
    const { relation } = embed;
    if (relation?.kind !== 'key') continue;
    for (const [name, given] of Object.entries(values)) {
      if (!isFieldFor(definition, name, relation.property)) continue;
      const stored = storedIds(router, row, relation.property);
      const ids = toList(given).flatMap((value, index) =>
        value === null || value === undefined || stored.has(toPathText(value))
          ? []
          : [{ value, path: isList(given) ? [name, index] : [name] }],
      );
      for (
        let start = 0, known = missing.length;
        start < ids.length && missing.length === known;
        start += BATCH_SIZE
      ) {
        const batch = ids.slice(start, start + BATCH_SIZE);
        const owner = (after ??= rowAfter(router, call, operation, { ...submitted, values }));
        const matches = batch.map(({ value }) => ({ row: owner, value }));
        const fresh = call.exchange.transaction !== undefined;
        const found = yield* findRelated(call.exchange, router, embed, relation, matches, { fresh });
        missing.push(...batch.flatMap(({ path }, index) => (found[index]?.length ? [] : [path])));
      }
    }
  }
  if (missing.length) throw missingReferences(call.req, missing);
}

/** The problem for ids or links, at these places of the input, that lead to no row which the caller may see. */
export function missingReferences(req: Request, paths: readonly Path[]): Error {
  const errors = paths.map((path) => ({ path, message: NOT_FOUND }));
  return invalid(
    protocolOfBody(req)?.missingReferenceStatus ?? 422,
    toFieldErrors(errors, phrase('the body')),
  );
}

/** The ids that need no look-up. Where the caller may not read them, all are looked up, so that no answer confirms a guess. */
function storedIds({ definition }: Router, row: RowContext | undefined, property: string): Set<unknown> {
  if (!row || showsAny(definition.access?.unreadable(row, row.context) ?? [], [property])) return new Set();
  return new Set(toList(propertyIn(row, property) ?? []).map(toPathText));
}

/** The row as the write will leave it, which fills the other parameters of a related path. The body cannot overrule the path. */
export function rowAfter(
  { definition }: Router,
  call: Call,
  { form, ofCollection }: Operation,
  { values, row, fixed }: Submitted & { values: Members },
): RowContext {
  const after: Members = {};
  const fields = form?.spec.schema ? shapeOf(form.spec.schema).properties : undefined;
  for (const [name, value] of Object.entries(values)) {
    if (fields?.has(name)) put(after, propertyOfField(definition, name), value ?? null);
  }
  Object.assign(after, row ? undefined : fixed, pathValues(definition, ofCollection, call.texts));
  return {
    ...rowContext({ ...row?.data, ...after }, call.context, call.texts),
    source: row?.source ?? after,
  };
}

import { invalid } from '../../../model/invalid';
import { wordedProblem } from '../../../model/worded-problem';
import type { CompiledDefinition } from '../../../resources/compiled-definition';
import type { Operation } from '../../../resources/operations';
import { protectionOf } from '../../../resources/protection';
import { fieldMessage, toFieldErrors, type FieldMessage } from '../../../schema/check/validation-error';
import { shapeOf } from '../../../schema/shape/shape';
import { StoreRefusal } from '../../../stores/store';
import { phrase } from '../../../words/phrase';
import { isFieldFor } from '../properties';

/** The problem for a refusal by the database, pointing at the client's fields. Any other error is given back. */
export function toProblem(
  error: unknown,
  definition: CompiledDefinition,
  { form }: Operation,
  context: unknown,
): unknown {
  if (!(error instanceof StoreRefusal)) return error;
  const { kind, properties } = error;
  const names = form
    ? [...(form.spec.schema ? shapeOf(form.spec.schema).properties.keys() : [])].filter((name) =>
        properties.some((property) => isFieldFor(definition, name, property)),
      )
    : properties.flatMap((property) => definition.main.fields.keyFor(property) ?? []);
  // A key of several columns may have one that this caller is not to hear of.
  const protection = names.length > 1 ? protectionOf(definition, undefined, context) : undefined;
  const at = (status: 400 | 409 | 422, fields: readonly string[], message: FieldMessage) => {
    const paths = fields.filter((name) => !protection?.hides(name)).map((name) => [name]);
    const errors = (paths.length ? paths : [[]]).map((path) => ({ path, message }));
    return invalid(status, toFieldErrors(errors, phrase(form ? 'the body' : 'the query')));
  };

  if (kind === 'needed') {
    return wordedProblem({
      status: 409,
      detail: phrase('Other resources refer to this one, so it cannot be deleted.'),
    });
  }
  if (kind === 'unique') return at(409, names, fieldMessage('{field} has a value that is taken'));
  if (kind === 'cursor') {
    const message = fieldMessage(
      '{field} does not belong to this list and order. Start again from the first page',
    );
    return at(400, [definition.collection?.paging.positionParam ?? 'cursor'], message);
  }
  // The database names columns, and none is the client's: the handler or the table is at fault.
  if (form && properties.length && !names.length) return error;
  if (kind === 'reference') {
    return at(422, names, fieldMessage('{field} refers to something that does not exist'));
  }
  return at(form ? 422 : 400, names, fieldMessage('{field} has a value that the database cannot hold'));
}

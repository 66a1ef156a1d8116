import type { Request, Response } from 'express';
import { parseMediaType } from '../../http/syntax';
import { chosenFields } from '../../model/choices';
import { bodyTypeOf } from '../../model/forms';
import { FORM_ENCODED, isQueryMethod, MULTIPART } from '../../model/resource';
import { toState } from '../../model/state';
import { EMBED_NAMES } from '../../query/embed/embed';
import { editValues, valuesOf } from '../../resources/form-values';
import type { CompiledForm } from '../../resources/compiled-form';
import type { Operation } from '../../resources/operations';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import type { RowContext } from '../../resources/rows';
import { toRowState } from '../../resources/state';
import { createChecker } from '../../schema/input/checker';
import { withSelections } from '../../schema/input/selections';
import type { Shape } from '../../schema/shape/shape';
import { lazily } from '../../values/memo';
import { phrase } from '../../words/phrase';
import type { BodyLimits } from '../input/body-options';
import { bodyReceiver } from '../input/body-receiver';
import { checkBody, checkQuery, type Edit } from '../input/check-input';
import { takeState } from '../input/read-body';
import { settled, type Steps } from '../../values/steps';

/** What a form's handler gets of a submission. */
export interface Submitted {
  readonly input: unknown;
  /** The top-level fields that the client changed. `undefined` for a form that does not edit. */
  readonly changes: Record<string, unknown> | undefined;
}

/** Gives fresh objects on each call, in a promise only for an asynchronous schema, or throws the problem. */
export type Check = (row: RowContext) => Submitted | Promise<Submitted>;

/** Receives a form's submission, to be checked once its row has been loaded. */
export function inputReceiver(
  definition: CompiledDefinition,
  operation: Operation,
  form: CompiledForm,
  limits: BodyLimits,
): (req: Request, res: Response) => Steps<Check> {
  const receive = bodyChecker(definition, operation, form, limits);
  const edits = operation.method === 'PUT' || operation.method === 'PATCH';
  const toSubmitted = (input: unknown) => ({ input, changes: edits ? { ...(input as object) } : undefined });
  return function* (req, res) {
    const check = yield* receive(req, res);
    return (row) => {
      const input = check(row);
      return input instanceof Promise ? input.then(toSubmitted) : toSubmitted(input);
    };
  };
}

function bodyChecker(
  definition: CompiledDefinition,
  { method, ofCollection }: Operation,
  form: CompiledForm,
  limits: BodyLimits,
): (req: Request, res: Response) => Steps<(row: RowContext) => unknown> {
  const { schema, choices = {} } = form.spec;
  const inQuery = isQueryMethod(method);
  const checker =
    schema &&
    withSelections(
      createChecker(schema, phrase(inQuery ? 'the query' : 'the body')),
      chosenFields(schema, Object.keys(choices)),
    );
  if (inQuery) return (req) => settled(() => checker && checkQuery(req, checker, EMBED_NAMES));

  const type = parseMediaType(bodyTypeOf(form.spec))?.essence;
  const consent = { urlencoded: type === FORM_ENCODED, multipart: type === MULTIPART };
  const receive = bodyReceiver('resourceRouter', { ...limits, ...consent });
  const edits = method === 'PUT' || method === 'PATCH';
  return function* (req, res) {
    const body = yield* settled(receive(req, res));
    return (row) => {
      if (!checker) {
        takeState(req, body, undefined);
        return undefined;
      }
      const { shape } = checker;
      const rename = (key: string) =>
        shape.properties.has(key) ? key : (aliasOf(definition, shape, key) ?? key);
      if (!edits) return checkBody(req, body, checker, ofCollection ? { rename } : {});
      const edit = ofCollection
        ? { current: lazily(() => toState(form.values?.(row) ?? {})) }
        : editOf(definition, form, shape, row);
      return checkBody(req, body, checker, edit);
    };
  };
}

/** What lets a fetched document be sent back, and a patch be merged into what the form would show. */
function editOf(definition: CompiledDefinition, { name }: CompiledForm, shape: Shape, row: RowContext): Edit {
  const { main } = definition;
  const state = lazily(() => toRowState(main, row));
  const form = main.forms.find((one) => one.name === name);
  const { properties } = shape;
  const shown = form?.values && editValues(main, state());
  return {
    current: lazily(() => toState((form && valuesOf(form, main, row, state())) ?? {})),
    unshown: shown && [...properties.keys()].filter((one) => !Object.hasOwn(shown, one)),
    rename(key) {
      if (properties.has(key) || !properties.size) return key;
      if (!main.fields.declared?.some((one) => one.key === key) && !Object.hasOwn(state(), key)) return key;
      // State that the schema has under none of its names is read-only.
      return aliasOf(definition, shape, key) ?? (shape.member(key) && key);
    },
  };
}

/** The schema's name for a key of the state, where the definition renames the field or changes its case. */
function aliasOf(
  { main: { fields } }: CompiledDefinition,
  { properties }: Shape,
  key: string,
): string | undefined {
  const declared = fields.declared?.find((one) => one.key === key);
  return [declared?.name, fields.propertyOf(key)].find((name) => name !== undefined && properties.has(name));
}

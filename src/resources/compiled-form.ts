import type { Form } from '../model/representation';
import { shapeOf, type Shape } from '../schema/shape/shape';
import { addressOf, isSameAddress } from './address';
import { compileChoices } from './compiled-choices';
import type { FieldMap } from './field-map';
import { toAnswer, toCompute, withRow, type Compute, type RowContext, type RowFunction } from './rows';
import type { AnyFormSpec } from './spec';

/** One form of a definition, with each part as a function of the row, or of a collection's parameters. */
export interface CompiledForm {
  readonly name: string;
  readonly spec: AnyFormSpec;
  readonly target: Compute | undefined;
  readonly values: Compute | undefined;
  readonly choices: Compute<Form['choices']> | undefined;
  /** The names of the fields that may be given choices. */
  readonly chosen: readonly string[];
  readonly permit: Compute<boolean> | undefined;
  readonly when: Compute<boolean> | undefined;
}

export function compileForm(name: string, spec: AnyFormSpec): CompiledForm {
  return {
    name,
    spec,
    target: spec.target === undefined ? undefined : toCompute(spec.target),
    values: spec.values && toCompute(spec.values),
    choices: spec.choices && compileChoices(spec.choices),
    chosen: Object.keys(spec.choices ?? {}),
    permit: spec.permit && toCondition(spec.permit, name, 'permit'),
    when: spec.when && toCondition(spec.when, name, 'when'),
  };
}

/** `forbidden` when `permit` says no, and `conflict` when the row's state does. A target of `undefined` is the default. */
export type Availability = 'forbidden' | 'conflict' | { readonly target: unknown };

/**
 * Whether this caller may use the form on this row. Both offering a form and accepting its submission ask here, so
 * they cannot disagree. `addressed` fills the target's parameters where the row does not.
 */
export function availabilityOf(form: CompiledForm, row: RowContext, addressed = row): Availability {
  if (form.permit?.(row) === false) return 'forbidden';
  if (form.when?.(row) === false) return 'conflict';
  const target = form.target?.(addressed);
  // A route gives no target when one of its parameters is null, and the form must not fall back to `self`.
  return form.target && !target ? 'conflict' : { target };
}

function toCondition(given: RowFunction, name: string, member: string): Compute<boolean> {
  const condition = withRow(given);
  const place = ['forms', name, member];
  return (row) => toAnswer(condition(row), place);
}

export const isEditMethod = (method: string): boolean => method === 'PUT' || method === 'PATCH';

/** The fields that a form prefills from the resource's state. */
export function editedNames({ method, schema, values }: AnyFormSpec): string[] {
  if (!schema || values || !isEditMethod(method.toUpperCase())) return [];
  return [...shapeOf(schema).properties].flatMap(([name, { secret, takesFiles }]) =>
    secret || takesFiles ? [] : [name],
  );
}

/** The paths of the resource's fields for which a form that edits has a default. */
export function defaultedPaths({ spec }: CompiledForm, self: unknown, fields: FieldMap): string[][] {
  if (!spec.schema || !isEditMethod(spec.method.toUpperCase())) return [];
  const isOnSelf = !spec.target || isSameAddress(addressOf(spec.target), addressOf(self));
  const pathsIn = (shape: Shape, ancestors: readonly Shape[]): string[][] =>
    [...shape.properties].flatMap(([name, field]) => {
      if (field.secret || field.takesFiles || ancestors.includes(field)) return [];
      if ((field.default ?? null) !== null) return [[name]];
      return ancestors.length < MAX_DEPTH
        ? pathsIn(field, [...ancestors, field]).map((path) => [name, ...path])
        : [];
    });
  return pathsIn(shapeOf(spec.schema), []).filter(
    ([name = '']) => isOnSelf || (fields.declared && fields.shows(name)),
  );
}

/** Schemas that share their parts have a number of paths that grows exponentially with the depth. */
const MAX_DEPTH = 3;

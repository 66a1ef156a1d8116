import type { Form } from '../model/representation';
import { shapeOf } from '../schema/shape/shape';
import { compileChoices } from './compiled-choices';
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

import { shapeOf } from '../schema/shape/shape';
import { bindingOf, type RouteBinding } from '../urls/route-binding';
import { at, show, UsageError, within } from '../values/usage-error';
import { toCase, type Case } from './case';
import type { CompiledForm } from './compiled-form';
import type { FieldMap } from './field-map';
import { toAnswer, withRow, type RowContext, type RowFunction } from './rows';
import type { AnyRow, AnySpec } from './spec';

/** A field that the definition's `access` names. */
export interface ProtectedField {
  /** As the state has it. */
  readonly key: string;
  /** The row's property that it shows. `undefined` for a computed field. */
  readonly property: string | undefined;
  /** Every name that it goes by: the state's, the definition's and the row's. */
  readonly names: readonly string[];
  /** Whether some callers may not read it. If not, only writing is restricted. */
  readonly mayBeHidden: boolean;
}

type Rule = (row: AnyRow | undefined, context: unknown) => unknown;

interface Guard {
  readonly field: ProtectedField;
  readonly allows: (row: RowContext | undefined, context: unknown) => boolean;
}

/** A list of fields, and the lists that have one field more. Following it gives the same array for the same fields. */
interface Combination {
  readonly fields: readonly ProtectedField[];
  readonly longer: Map<ProtectedField, Combination>;
}

/**
 * Who may read and write which field. The same fields always come as the same array, so it can be the key of a cache.
 * The row is `undefined` where there is none: in a form that creates, and in a list's filter or sort.
 */
export class Access {
  readonly fields: readonly ProtectedField[];
  readonly #readers: Guard[] = [];
  readonly #writers: Guard[] = [];
  readonly #none: Combination = { fields: [], longer: new Map() };

  /** `maps` are the fields of the definition and of its views. `inputs` are its forms' fields and its relations' keys. */
  constructor(
    given: NonNullable<AnySpec['access']>,
    maps: readonly FieldMap[],
    inputs: readonly string[],
    keyCase: Case | undefined,
  ) {
    this.fields = Object.entries(given).map(([name, { read, write = read }]) => {
      const field = {
        ...at([name], () => findField(name, maps, inputs, keyCase)),
        mayBeHidden: Boolean(read),
      };
      if (read) this.#readers.push(toGuard(field, read, [name, 'read']));
      if (write) this.#writers.push(toGuard(field, write, [name, 'write']));
      return field;
    });
  }

  unreadable(row: RowContext | undefined, context: unknown): readonly ProtectedField[] {
    return this.#refused(this.#readers, row, context);
  }

  unwritable(row: RowContext | undefined, context: unknown): readonly ProtectedField[] {
    return this.#refused(this.#writers, row, context);
  }

  #refused(guards: readonly Guard[], row: RowContext | undefined, context: unknown) {
    let combination = this.#none;
    for (const { field, allows } of guards) {
      if (allows(row, context)) continue;
      let longer = combination.longer.get(field);
      if (!longer) {
        longer = { fields: [...combination.fields, field], longer: new Map() };
        combination.longer.set(field, longer);
      }
      combination = longer;
    }
    return combination.fields;
  }
}

/** `undefined` for a definition without `access`. `maps` are the fields of the definition and of each of its views. */
export function compileAccess(
  spec: AnySpec,
  maps: readonly FieldMap[],
  self: RouteBinding | undefined,
): Access | undefined {
  const { access: given, forms = {}, collection, embedded = {} } = spec;
  if (!given) return undefined;
  const inputs = [...Object.values(forms), ...Object.values(collection?.forms ?? {})].flatMap(({ schema }) =>
    schema ? [...shapeOf(schema).properties.keys()] : [],
  );
  const keys = Object.values(embedded).flatMap(({ key }) => key ?? []);
  const access = at(['access'], () => new Access(given, maps, [...inputs, ...keys], spec.case));
  const inPath = access.fields.find(
    (field) => field.mayBeHidden && showsAny([field], self?.properties ?? []),
  );
  if (!inPath) return access;
  throw within(
    new UsageError('cannot hide a field that is in the path of self. Remove it.'),
    'access',
    inPath.key,
    'read',
  );
}

/** A form whose target would show a field that the caller may not read is not theirs to use. */
export function withProtectedTarget(
  form: CompiledForm,
  owner: { readonly access: Access | undefined },
): CompiledForm {
  const properties = bindingOf(form.spec.target)?.properties;
  if (!properties) return form;
  const mayRead = (row: RowContext) =>
    !showsAny(owner.access?.unreadable(row, row.context) ?? [], properties);
  return { ...form, permit: (row) => mayRead(row) && form.permit?.(row) !== false };
}

/** Whether one of the fields shows one of these properties of the row. */
export function showsAny(
  fields: readonly ProtectedField[],
  properties: readonly (string | undefined)[],
): boolean {
  return fields.some(
    ({ property, names }) =>
      property !== undefined &&
      (properties.includes(property) || names.some((name) => properties.includes(name))),
  );
}

function toGuard(field: ProtectedField, rule: Rule, place: readonly string[]): Guard {
  const ofRow = withRow(rule as RowFunction);
  const path = ['access', ...place];
  return { field, allows: (row, context) => toAnswer(row ? ofRow(row) : rule(undefined, context), path) };
}

/** A misspelt name would protect nothing, so it is refused wherever the fields are known. */
function findField(
  name: string,
  maps: readonly FieldMap[],
  inputs: readonly string[],
  keyCase: Case | undefined,
) {
  const declared = maps.flatMap((map) => map.declared ?? []);
  const field =
    declared.find(({ key }) => key === name) ??
    declared.find((one) => one.name === name) ??
    declared.find(({ source }) => source === name);
  if (field) {
    const property = typeof field.source === 'string' ? field.source : undefined;
    return { key: field.key, property, names: [...new Set([field.key, field.name, property ?? field.key])] };
  }
  const [main] = maps;
  if (main?.declared && !inputs.includes(name)) {
    const known = [...new Set(declared.map(({ key }) => key))].join(', ');
    throw new UsageError(
      `is not a field of the state, so ${show(name)} would protect nothing. Use ${known}.`,
    );
  }
  // Without `fields`, the row's own spelling is not known until there is a row.
  const spellings = keyCase ? (['camel', 'snake', 'kebab'] as const).map((one) => toCase(name, one)) : [];
  const key = toCase(name, keyCase);
  const property = key === name ? (main?.propertyOf(key) ?? name) : name;
  return { key, property, names: [...new Set([key, name, property, ...spellings])] };
}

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
  /**
   * The row's property that it shows, in each spelling that the row may have. A computed field is taken to show the
   * property of its own name.
   */
  readonly properties: readonly string[];
  /** Every name that it goes by: the state's, the definition's and the row's. */
  readonly names: readonly string[];
  /** Whether some callers may not read it. If not, only writing is restricted. */
  readonly mayBeHidden: boolean;
}

/** The names that a definition has for the parts of a row. */
interface KnownNames {
  /** The fields of the definition and of its views. */
  readonly maps: readonly FieldMap[];
  /** Its forms' fields and its relations' keys, which may be protected though the state lacks them. */
  readonly inputs: readonly string[];
  /** The row's properties that its relations and routes read. */
  readonly properties: readonly string[];
  readonly keyCase: Case | undefined;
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

  constructor(given: NonNullable<AnySpec['access']>, known: KnownNames) {
    this.fields = Object.entries(given).map(([name, { read, write = read }]) => {
      const field = {
        ...at([name], () => findField(name, known)),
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
  const routes = [...Object.values(spec.links ?? {}), ...Object.values(forms).map(({ target }) => target)];
  const properties = [...keys, ...routes.flatMap((one) => bindingOf(one)?.properties ?? [])];
  const known = { maps, inputs: [...inputs, ...keys], properties, keyCase: spec.case };
  const access = at(['access'], () => new Access(given, known));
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
  owner: {
    readonly access: Access | undefined;
    readonly routes: { readonly self: RouteBinding | undefined };
  },
): CompiledForm {
  const properties = bindingOf(form.spec.target)?.properties;
  // What is in the path of `self` cannot be hidden.
  if (!properties?.some((property) => !owner.routes.self?.properties.includes(property))) return form;
  const mayRead = (row: RowContext) =>
    !showsAny(owner.access?.unreadable(row, row.context) ?? [], properties);
  return { ...form, permit: (row) => mayRead(row) && form.permit?.(row) !== false };
}

/** Whether one of the fields shows one of these properties of the row. */
export function showsAny(
  fields: readonly ProtectedField[],
  properties: readonly (string | undefined)[],
): boolean {
  return fields.some((field) => field.properties.some((property) => properties.includes(property)));
}

function toGuard(field: ProtectedField, rule: Rule, place: readonly string[]): Guard {
  const ofRow = withRow(rule as RowFunction);
  const path = ['access', ...place];
  return { field, allows: (row, context) => toAnswer(row ? ofRow(row) : rule(undefined, context), path) };
}

/** A misspelt name would protect nothing, so it is refused wherever the fields are known. */
function findField(name: string, { maps, inputs, properties, keyCase }: KnownNames) {
  const declared = maps.flatMap((map) => map.declared ?? []);
  const key = toCase(name, keyCase);
  const isDeclared = maps[0]?.declared !== undefined;
  const field =
    declared.find((one) => one.key === name) ??
    declared.find((one) => one.name === name) ??
    (isDeclared ? declared.find(({ source }) => source === name) : undefined);
  if (!field && isDeclared && !inputs.includes(name)) {
    const known = [...new Set(declared.map((one) => one.key))].join(', ');
    throw new UsageError(
      `is not a field of the state, so ${show(name)} would protect nothing. Use ${known}.`,
    );
  }
  const sources = declared.flatMap(({ source }) => (typeof source === 'string' ? source : []));
  if (typeof field?.source === 'string') {
    const names = [...new Set([field.key, field.name, field.source])];
    // A row may have its related rows under the state's name for their key.
    const own = names.filter((one) => one === field.source || !sources.includes(one));
    return { key: field.key, properties: own, names };
  }
  // Nothing says how the row spells it: `owner_id` may be `ownerId`, or the `ownerID` that a link reads.
  const usual = keyCase ? (['camel', 'snake', 'kebab'] as const).map((one) => toCase(name, one)) : [];
  const inUse = [...properties, ...sources].filter((one) => toCase(one, keyCase) === key);
  const names = [...new Set([key, name, field?.name ?? name, ...usual, ...inUse])];
  return { key: field?.key ?? key, properties: names, names };
}

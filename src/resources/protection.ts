import { isQueryMethod } from '../model/resource';
import { NarrowedSchema } from '../schema/fields/narrowed';
import { fold, headOf } from '../schema/input/spelling';
import type { Schema } from '../schema/schema';
import { shapeOf } from '../schema/shape/shape';
import { showsAny, type ProtectedField } from './access';
import type { CompiledDefinition } from './compiled-definition';
import type { AnyFormSpec } from './spec';
import type { RowContext } from './rows';
import { memoByObject } from '../values/memo';

type Fields = readonly ProtectedField[];

/** What `access` keeps from one caller. Offering a form and accepting it both ask here, so they cannot disagree. */
export class Protection {
  readonly #unreadable: ReadonlyMap<string, ProtectedField>;
  readonly #unwritable: ReadonlyMap<string, ProtectedField>;
  /** The folded names of the keys whose related collection has a field in its path that the caller may not read. */
  readonly #unlinked: readonly string[];

  constructor(definition: CompiledDefinition, unreadable: Fields, unwritable: Fields) {
    this.#unlinked = definition.embeds.flatMap(({ relation }) =>
      relation?.kind === 'key' && showsAny(unreadable, relation.shownProperties.slice(1))
        ? [relation.property, definition.main.fields.keyFor(relation.property) ?? ''].map(fold)
        : [],
    );
    this.#unreadable = byFoldedName(definition, unreadable);
    this.#unwritable = byFoldedName(definition, unwritable);
  }

  /** Whether this is any name of a field that the caller may not read. */
  hides(name: string): boolean {
    return find(this.#unreadable, name) !== undefined;
  }

  /** The field of this name, if the caller may not submit it with this form. A GET form writes nothing, but reads. */
  locked({ method }: AnyFormSpec, name: string): ProtectedField | undefined {
    return find(isQueryMethod(method.toUpperCase()) ? this.#unreadable : this.#unwritable, name);
  }

  /** Whether a form may have its choices for this field. */
  offersChoices(spec: AnyFormSpec, name: string): boolean {
    if (this.locked(spec, name)) return false;
    return !this.#unlinked.includes(fold(name)) || Object.hasOwn(spec.choices ?? {}, name);
  }

  /** A form's schema as this caller's form is drawn from it. A field that they may write but not read is a secret. */
  readonly schemaOf = memoByObject((spec: AnyFormSpec): Schema | undefined => {
    if (!spec.schema) return undefined;
    const names = [...shapeOf(spec.schema).properties.keys()];
    const without = names.filter((name) => this.locked(spec, name));
    const secrets = names.filter((name) => this.hides(name));
    return without.length || secrets.length ? new NarrowedSchema(spec.schema, without, secrets) : spec.schema;
  });
}

const protections = memoByObject((definition: CompiledDefinition) =>
  memoByObject((unreadable: Fields) =>
    memoByObject((unwritable: Fields) => new Protection(definition, unreadable, unwritable)),
  ),
);

/**
 * `undefined` when nothing is kept from the caller, and otherwise one object for each combination of fields. A
 * collection's form has no `row`. `unreadable` may be given where it is known already.
 */
export function protectionOf(
  definition: CompiledDefinition,
  row: RowContext | undefined,
  context: unknown,
  unreadable = definition.access?.unreadable(row, context),
): Protection | undefined {
  const unwritable = definition.access?.unwritable(row, context);
  if (!unreadable || !unwritable || !(unreadable.length + unwritable.length)) return undefined;
  return protections(definition)(unreadable)(unwritable);
}

/** Each field under its own names, those of other fields that show its property, and the rel that it is the key of. */
function byFoldedName({ main, embeds }: CompiledDefinition, fields: Fields): Map<string, ProtectedField> {
  const entries = fields.flatMap((field) => {
    const { properties, names } = field;
    const twins = (main.fields.declared ?? []).filter(
      ({ source }) => typeof source === 'string' && properties.includes(source),
    );
    const relations = embeds.filter(
      ({ relation, rowName }) =>
        properties.includes(rowName) || (relation?.kind === 'key' && names.includes(relation.property)),
    );
    const all = [
      ...names,
      ...twins.flatMap(({ key, name }) => [key, name]),
      ...relations.flatMap(({ rel, rowName }) => [rel, rowName]),
    ];
    return all.map((name) => [fold(name), field] as const);
  });
  return new Map(entries);
}

/** `hourly_rate`, `HourlyRate` and `hourlyRate[net]` all name `hourlyRate`. */
function find(fields: ReadonlyMap<string, ProtectedField>, name: string): ProtectedField | undefined {
  return fields.size ? (fields.get(fold(name)) ?? fields.get(fold(headOf(name)))) : undefined;
}

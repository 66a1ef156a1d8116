import { anyOf } from '../formats/shared/schemas/building';
import type { PropertyDescription } from '../model/api-documents';
import { toCase } from '../resources/case';
import type { FieldMap, MappedField } from '../resources/field-map';
import { operationsOf } from '../resources/operations';
import type { CompiledDefinition } from '../resources/compiled-definition';
import type { Components, Origin } from '../schema/components/components';
import { orNull } from '../schema/components/uses';
import { mayBe } from '../schema/components/reference';
import { fieldsOf, type Field } from '../schema/fields/fields';
import type { JsonSchema, Schema } from '../schema/schema';
import { HAS_DEFAULT, jsonSchemaOf, outputSchemaOf } from '../schema/shape/json-schema';
import { shapeOf } from '../schema/shape/shape';
import { memoByObject } from '../values/memo';
import { copyProperty, isRequired } from './properties';

export interface StateProperty extends PropertyDescription {
  readonly field: Field;
}

/** A schema that says something about the state: the definition's own, or that of a form which writes it. */
interface Source {
  readonly schema: Schema;
  readonly role: 'describes' | 'creates' | 'replaces' | 'patches';
}

/** A field as one source declares it. */
interface Mention {
  readonly source: Source;
  readonly field: Field;
}

/** The types of a definition's state, from its schema, or else from the forms that create and edit it. */
export class StateTypes {
  readonly #sources: readonly Source[];
  readonly #originOf = memoByObject((schema: Schema): Origin => {
    const isOmitted = (name: string) => this.definition.main.fields.isOmitted(name);
    return { root: outputOrInputSchemaOf(schema), use: 'State', isOmitted };
  });
  /** Caches the copy of each field, since views repeat fields and forms share schemas. */
  readonly #copiesOf = memoByObject((schema: Schema) =>
    memoByObject(({ name }: Field) => copyProperty(this.components, this.#originOf(schema), name, this.name)),
  );

  constructor(
    private readonly definition: CompiledDefinition,
    private readonly name: string,
    private readonly components: Components,
  ) {
    const source = (schema: Schema | undefined, role: Source['role']): Source[] =>
      schema ? [{ schema, role }] : [];
    const writers = operationsOf(definition).flatMap(
      ({ method, form, isOnOwner, isImplied, ofCollection, returns }) => {
        if (ofCollection) {
          return method === 'POST' && returns === definition ? source(form?.spec.schema, 'creates') : [];
        }
        const edits = isOnOwner && !isImplied && (method === 'PUT' || method === 'PATCH');
        return edits ? source(form?.spec.schema, method === 'PUT' ? 'replaces' : 'patches') : [];
      },
    );
    this.#sources = [...source(definition.spec.schema, 'describes'), ...writers];
  }

  /** The state of a view, without secrets. */
  of(fields: FieldMap): StateProperty[] {
    if (fields.declared) {
      const shown = fields.declared.filter(({ key }) => !fields.isOmitted(key));
      return shown.flatMap(
        (field) => this.#property(field.key, this.#namesOf(field), true, field.source) ?? [],
      );
    }
    const namesByKey = new Map<string, string[]>();
    for (const { name } of this.#sources.flatMap(({ schema }) => fieldsOf(schema).fields)) {
      const key = toCase(name, this.definition.spec.case);
      if (fields.shows(name)) namesByKey.set(key, [...(namesByKey.get(key) ?? []), name]);
    }
    return [...namesByKey].flatMap(([key, names]) => this.#property(key, names, false) ?? []);
  }

  /** Whether a schema promises that this property of the row is never `null`, even if the state does not show it. */
  hasValue(property: string): boolean {
    const shown = this.definition.main.fields.declared?.find(({ source }) => source === property);
    const names = shown ? this.#namesOf(shown) : [toCase(property, this.definition.spec.case), property];
    const found = this.#property(property, names, true, property);
    return found?.required === true && !mayBe('null', found.schema, this.components.named);
  }

  /**
   * The names under which a schema may list this field. A view's field goes by the names of the definition's field
   * that reads the same property.
   */
  #namesOf(field: MappedField): string[] {
    const main = this.definition.main.fields.declared ?? [];
    const same = [field, ...main].find((one) => main.includes(one) && one.source === field.source);
    const { key, name, source } = same ?? field;
    const names = typeof source === 'string' ? [key, name, source] : [key, name];
    // If only a view renames the property, the schemas still use the row's name for it.
    if (!main.length && typeof source === 'string') {
      return [toCase(source, this.definition.spec.case), source];
    }
    return names.filter((one) => !main.some((other) => other !== same && other.key === one));
  }

  /** `rowProperty` is what the field shows, by which a view that renames a protected field is still protected. */
  #property(
    key: string,
    names: readonly string[],
    isDeclared: boolean,
    rowProperty?: unknown,
  ): StateProperty | undefined {
    const guards = (this.definition.access?.fields ?? []).filter(
      (one) => one.key === key || one.properties.some((property) => property === rowProperty),
    );
    const mentions = this.#sources.flatMap((source): Mention[] => {
      const { fields } = fieldsOf(source.schema);
      const [field] = names.flatMap((name) => fields.find((one) => one.name === name) ?? []);
      return field && (source.role === 'describes' || !field.file) ? [{ source, field }] : [];
    });
    const [first] = mentions;
    const place = { name: key, path: [key] };
    if (!first) return { key, schema: {}, required: false, field: { ...place, type: 'any', readOnly: true } };
    const isDescribed = first.source.role === 'describes';
    if ((isDescribed ? [first] : mentions).some(({ field }) => field.secret)) return undefined;
    const isWritten = (sources: readonly Source[]) => sources.some(({ role }) => role !== 'describes');
    const isComputed = isWritten(this.#sources) && !isWritten(mentions.map(({ source }) => source));
    const field = { ...first.field, ...place, readOnly: first.field.readOnly || isComputed };
    if (guards.length) field.required = false;
    if (!isDescribed) return { key, field, ...this.#fromForms(mentions, isDeclared, guards.length > 0) };
    return {
      key,
      field,
      schema: this.#copy(first),
      required:
        !guards.some(({ mayBeHidden }) => mayBeHidden) &&
        isRequired(this.#originOf(first.source.schema), first.field.name),
    };
  }

  /**
   * Infers a property's schema from the forms that write it. A field that a form may leave out is usually stored as
   * `null`. A required field is promised only if `fields` declares it, since a handler need not store its input.
   */
  #fromForms(
    mentions: readonly Mention[],
    isDeclared: boolean,
    isProtected: boolean,
  ): Omit<PropertyDescription, 'key'> {
    const whole = mentions.filter(({ source }) => source.role !== 'patches');
    const isAlwaysSet =
      whole.length > 0 &&
      // A caller who may not write a field leaves it out, even where the form requires it.
      whole.every((mention) => (mention.field.required && !isProtected) || hasDefault(mention)) &&
      this.#sources.every((one) => one.role !== 'creates' || whole.some(({ source }) => source === one));
    const schemas = mentions.map((mention) => withAnyTime(this.#copy(mention)));
    return {
      schema: isAlwaysSet ? anyOf(schemas) : orNull(anyOf(schemas)),
      required: isDeclared && !isProtected && isAlwaysSet && whole.every(({ field }) => field.required),
    };
  }

  #copy({ source, field }: Mention): JsonSchema {
    return this.#copiesOf(source.schema)(field);
  }
}

/**
 * The JSON Schema of the output. If the library cannot describe that, as after a transform, the input stands in for
 * it.
 */
function outputOrInputSchemaOf(schema: Schema): JsonSchema {
  try {
    return outputSchemaOf(schema);
  } catch {
    return jsonSchemaOf(schema);
  }
}

function hasDefault({ source, field }: Mention): boolean {
  return field.default !== undefined || shapeOf(source.schema).at(field.path)?.has(HAS_DEFAULT) === true;
}

/** A date that a form takes often comes back from the database as a Date, which is written with its time. */
function withAnyTime(schema: JsonSchema): JsonSchema {
  if (schema.format !== 'date') return schema;
  return {
    ...schema,
    format: undefined,
    anyOf: [{ format: 'date' }, { format: 'date-time' }],
  };
}

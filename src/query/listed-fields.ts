import { wordedProblem } from '../model/worded-problem';
import { showsAny, type ProtectedField } from '../resources/access';
import { toCase } from '../resources/case';
import type { CompiledDefinition } from '../resources/compiled-definition';
import { toPointer } from '../schema/check/validation-error';
import { outputSchemaOf } from '../schema/shape/json-schema';
import { shapeOf, type Shape } from '../schema/shape/shape';
import { at, show, shorten, UsageError } from '../values/usage-error';
import { authored, phrase, verbatim, type Phrase } from '../words/phrase';
import type { Caller } from './parameter';

/** A field of the state that shows a property of the row. */
export interface StoredField {
  /** Its name in the state, and so in the query. */
  readonly key: string;
  /** Its name in the row, and so in what `list` gets. */
  readonly property: string;
}

/** A field that `filter`, `search` or `sort` lists, with what the definition's schema says of it. */
export interface ListedField extends StoredField {
  /** Of the value that the schema gives, which is the row's. */
  readonly shape: Shape;
  /** Of the value that the schema takes. It differs from `shape` where the schema converts. */
  readonly input: Shape;
  readonly mayBeNull: boolean;
  /** The schema's title, or else the key in words. */
  readonly label: Phrase;
}

/** The field of this name, be it the state's key or what `fields` calls it. Throws a `UsageError` if there is none. */
export function storedField({ main: { fields }, spec }: CompiledDefinition, name: string): StoredField {
  const { declared } = fields;
  const field = declared?.find((one) => one.key === name) ?? declared?.find((one) => one.name === name);
  if (typeof field?.source === 'function') {
    throw new UsageError(
      `names ${show(name)}, which a function computes, so no database can use it. Name a field that shows a property of the row.`,
    );
  }
  const key = field?.key ?? toCase(name, spec.case);
  const property = fields.propertyOf(key);
  // Without `fields`, a name that `case` changes can only be the row's own.
  if (property !== undefined) return { key, property: declared || key === name ? property : name };
  const stored = declared?.filter((one) => fields.propertyOf(one.key) !== undefined).map((one) => one.key);
  const fix = stored ? `Use ${stored.join(', ')}.` : 'Name a property that is neither omitted nor embedded.';
  throw new UsageError(`names ${show(name)}, which is not a field of the state. ${fix}`);
}

/** Compiles each field that an option of the collection lists. A `UsageError` is placed at that option. */
export function listedFields<T>(
  definition: CompiledDefinition,
  option: 'filter' | 'search' | 'sort',
  compile: (field: ListedField) => T,
): T[] {
  return at(['collection', option], () => {
    const stored = (definition.spec.collection?.[option] ?? []).map((name) => storedField(definition, name));
    const distinct = new Map(stored.map((field) => [field.key, field]));
    return [...distinct.values()].map((field) => compile(withSchema(definition, field)));
  });
}

function withSchema({ spec: { schema } }: CompiledDefinition, field: StoredField): ListedField {
  const { key } = field;
  if (!schema) {
    throw new UsageError('needs the types of its fields. Give the definition a schema of its state.');
  }
  const root = shapeOf(schema);
  const input = root.properties.get(key);
  if (!input) throw new UsageError(`names ${show(key)}, which the definition's schema lacks. Add it there.`);
  if (input.secret) {
    throw new UsageError(`names ${show(key)}, which is a secret that a client could then guess. Remove it.`);
  }
  // What a transform gives is not described, and is then taken to be of the type that went in.
  const output = shapeOf(outputSchemaOf(schema)).properties.get(key);
  const shape = output?.types.length ? output : input;
  const title = input.text('title') ?? shape.text('title');
  const words = toCase(key, 'snake').replaceAll('_', ' ');
  const label = title ? authored(title) : verbatim(words.charAt(0).toUpperCase() + words.slice(1));
  return { ...field, shape, input, label, mayBeNull: input.nullable || !root.requires(key) };
}

/** Those of the fields that this caller may read. It is the same list when that is all of them. */
export function readable<Field extends StoredField>(
  fields: readonly Field[],
  definition: CompiledDefinition,
  caller: Caller,
): readonly Field[] {
  const hidden = caller.unreadable(definition);
  return hidden.length ? fields.filter((field) => !isAmong(hidden, field)) : fields;
}

/** A field that shows the same property under another key would tell as much, so it counts too. */
export function isAmong(hidden: readonly ProtectedField[], { key, property }: StoredField): boolean {
  return hidden.some((field) => field.key === key) || showsAny(hidden, [property]);
}

/** The 403 problem for a parameter that would tell of a field which the caller may not read. */
export function forbidden(parameter: string, action: 'filter' | 'sort', { key }: StoredField) {
  const detail = phrase(`You are not permitted to ${action} by {name}.`, { name: key });
  return wordedProblem({
    status: 403,
    detail,
    errors: [{ pointer: toPointer([shorten(parameter)]), detail }],
  });
}

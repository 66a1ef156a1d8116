import type { DocumentDescription, PropertyDescription } from '../../../model/api-documents';
import type { JsonSchema } from '../../../schema/schema';
import { put } from '../../../values/json';

export const STRING: JsonSchema = { type: 'string' };
export const BOOLEAN: JsonSchema = { type: 'boolean' };
export const NUMBER: JsonSchema = { type: 'number' };
export const COUNT: JsonSchema = { type: 'integer', minimum: 0 };
export const ANY_OBJECT: JsonSchema = { type: 'object', additionalProperties: true };

export const constant = (value: string): JsonSchema => ({ type: 'string', const: value });
export const listOf = (items: JsonSchema): JsonSchema => ({ type: 'array', items });

export const titled = (schema: JsonSchema, description: string | undefined): JsonSchema =>
  description === undefined ? schema : { ...schema, description };

export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  const distinct = schemas.length < 2 ? schemas : [...new Map(schemas.map(withText)).values()];
  return distinct.length === 1 ? (distinct[0] ?? {}) : { anyOf: distinct };
}

const withText = (schema: JsonSchema) => [JSON.stringify(schema), schema] as const;

/** The schema of a list or of one item. Where `isList` is `undefined`, it allows both. */
export function oneOrList(isList: boolean | undefined, one: JsonSchema, list = listOf(one)): JsonSchema {
  return isList === undefined ? { anyOf: [one, list] } : isList ? list : one;
}

/** The schema of an object that the format itself defines, such as a link. It allows further keys. */
export function object(
  always: Readonly<Record<string, JsonSchema>>,
  sometimes: Readonly<Record<string, JsonSchema | undefined>> = {},
): JsonSchema {
  const required = Object.keys(always);
  return { type: 'object', properties: { ...always, ...sometimes }, ...(required.length && { required }) };
}

/** The schema of an object, gathered key by key. It allows other keys, since a handler may add some. */
export class Members {
  readonly #properties: Record<string, JsonSchema> = {};
  readonly #patterns: Record<string, JsonSchema> = {};
  readonly #required: string[] = [];

  static of(state: readonly PropertyDescription[]): Members {
    const members = new Members();
    for (const { key, schema, required } of state) members.add(key, schema, required);
    return members;
  }

  get isEmpty(): boolean {
    return Object.keys(this.#properties).length === 0;
  }

  get hasRequired(): boolean {
    return this.#required.length > 0;
  }

  add(key: string, schema: JsonSchema, required = false): this {
    put(this.#properties, key, schema);
    if (required) this.#required.push(key);
    return this;
  }

  /** Adds a key of which only the ending is known, because it starts with the request's origin. */
  addEnding(ending: string, schema: JsonSchema): this {
    put(this.#patterns, `${literal(ending)}$`, schema);
    return this;
  }

  /** Adds a nested object. It is required if any of its members is, and is left out if it has no members. */
  nest(key: string, inner: Members): this {
    return inner.isEmpty ? this : this.add(key, inner.toSchema(), inner.hasRequired);
  }

  /** The finished schema. With a document, it also has that document's state. */
  toSchema(document?: DocumentDescription): JsonSchema {
    return {
      type: 'object',
      description: document?.description,
      properties: this.isEmpty ? undefined : this.#properties,
      patternProperties: Object.keys(this.#patterns).length ? this.#patterns : undefined,
      required: this.hasRequired ? this.#required : undefined,
      // Code generators take an object without this for one that has no other keys.
      additionalProperties: document?.isOpen || undefined,
    };
  }
}

/** A pattern that matches this text. */
export const literal = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

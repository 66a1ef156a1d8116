import { isDictionary } from '../values/json';
import { wrongValue } from '../values/usage-error';
import type { TypeBoxOutput } from './typebox';

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type StandardResult<Output = unknown> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

/** The part of the Standard Schema interface (standardschema.dev) that we use. Zod 4 implements it. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly vendor?: string;
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly jsonSchema?: { readonly input: Describe; readonly output?: Describe };
  };
}

type Describe = (options: {
  readonly target: 'draft-2020-12';
  readonly libraryOptions?: Record<string, unknown>;
}) => Record<string, unknown>;

/**
 * A JSON Schema object (2020-12, draft-07 or OpenAPI 3.0), or a Standard Schema that can give its JSON Schema.
 * It is read once, at first use: to change a form, give a new schema object.
 */
export type Schema = StandardSchema | object;

/** The type of a value that has passed a schema. A plain JSON Schema does not tell, so it gives `unknown`. */
export type OutputOf<S> = S extends { readonly '~standard': { readonly types?: infer Types } }
  ? NonNullable<Types> extends { readonly output: infer Output }
    ? Output
    : ValidatedBy<S>
  : S extends StandardSchema
    ? ValidatedBy<S>
    : TypeBoxOutput<S>;

/** For a Standard Schema that does not declare its types, as one written by hand may not. */
type ValidatedBy<S> = S extends StandardSchema<infer Output> ? Output : unknown;

export type JsonSchema = Readonly<Record<string, unknown>>;

export function isStandard(schema: Schema): schema is StandardSchema {
  return '~standard' in schema;
}

export function checkIsSchema(value: unknown): Schema {
  if (isDictionary(value) || (typeof value === 'function' && isStandard(value))) return value;
  throw wrongValue(value, 'a JSON Schema object or a Standard Schema');
}

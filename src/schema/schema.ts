import { isDictionary } from '../values/json';
import { wrongValue } from '../values/mistake';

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
    readonly jsonSchema?: {
      readonly input: (options: {
        readonly target: 'draft-2020-12';
        readonly libraryOptions?: Record<string, unknown>;
      }) => Record<string, unknown>;
    };
  };
}

/**
 * A JSON Schema object (draft-07 or 2020-12), or a Standard Schema that can give its JSON Schema.
 * It is read once, at first use: to change a form, give a new schema object.
 */
export type Schema = StandardSchema | object;

export type JsonSchema = Readonly<Record<string, unknown>>;

export function isStandard(schema: Schema): schema is StandardSchema {
  return '~standard' in schema;
}

export function checkIsSchema(value: unknown): Schema {
  if (isDictionary(value) || (typeof value === 'function' && isStandard(value))) return value;
  throw wrongValue(value, 'a JSON Schema object or a Standard Schema');
}

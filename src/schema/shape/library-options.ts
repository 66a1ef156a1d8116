import { types } from 'node:util';
import { isList } from '../../values/json';
import { UsageError } from '../../values/usage-error';
import { FILE_SCHEMA } from './file';
import { describeNative, NATIVE, type Native, type Side } from './native';

/** Marks a value that a Standard Schema fills in when it is missing, whether or not `default` says with what. */
export const HAS_DEFAULT = 'x-has-default';

type Draft = Record<string, unknown>;

/**
 * The options with which each library can describe any of its schemas as JSON Schema. A check that has no
 * keyword is left out of the description, and still runs. A Date or a bigint is described as a string.
 */
export function libraryOptions(vendor: string | undefined, side: Side): Record<string, unknown> {
  if (vendor === 'zod') return zodOptions(side);
  if (vendor === 'valibot') return valibotOptions(side);
  return vendor === 'arktype' ? arkTypeOptions(side) : {};
}

const isNative = (kind: unknown): kind is Native => kind === 'date' || kind === 'bigint';

interface ZodSchema {
  readonly _zod?: {
    readonly def?: { readonly type?: string; readonly in?: ZodSchema };
    /** `Class` is the argument of `z.instanceof`. */
    readonly bag?: { readonly Class?: unknown };
  };
}

const isFileClass = (value: unknown) => value === File || value === Blob;

/** A synchronous check takes a promise for `true`, so an async function would let every value pass. */
function refuseAsync(check: unknown, fix: string): void {
  if (types.isAsyncFunction(check)) throw new UsageError(`has an async function that nothing awaits. ${fix}`);
}

const VALIBOT_ASYNC = 'Use the async form, such as checkAsync in pipeAsync.';

const zodOptions = (side: Side) => ({
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: { zodSchema: ZodSchema; jsonSchema: Draft }) {
    const { type: kind, in: first } = zodSchema._zod?.def ?? {};
    // Zod leaves out any default that is near a transform.
    if (kind === 'default' || kind === 'catch') jsonSchema[HAS_DEFAULT] = true;
    if (isNative(kind)) Object.assign(jsonSchema, { ...describeNative(kind, side), ...jsonSchema });
    if (isFileClass(zodSchema._zod?.bag?.Class)) Object.assign(jsonSchema, FILE_SCHEMA);
    // The function of a `z.preprocess` expects what the client sent, whatever that is.
    if (side === 'input' && first?._zod?.def?.type === 'transform' && NATIVE in jsonSchema) {
      for (const keyword of [NATIVE, 'type', 'format', 'pattern']) jsonSchema[keyword] = undefined;
    }
  },
});

const valibotOptions = (side: Side) => ({
  errorMode: 'ignore',
  overrideSchema({ valibotSchema, jsonSchema }: { valibotSchema: Draft; jsonSchema: Draft }) {
    const { type: kind } = valibotSchema;
    if ('fallback' in valibotSchema) jsonSchema[HAS_DEFAULT] = true;
    if (isNative(kind)) return { ...describeNative(kind, side), ...jsonSchema };
    if (valibotSchema.async === false) refuseAsync(valibotSchema.check, VALIBOT_ASYNC);
    if (kind === 'file' || kind === 'blob' || isFileClass(valibotSchema.class)) {
      return { ...FILE_SCHEMA, ...jsonSchema };
    }
    return typeof jsonSchema.default === 'bigint'
      ? { ...jsonSchema, default: String(jsonSchema.default) }
      : undefined;
  },
  overrideAction({ valibotAction, jsonSchema }: { valibotAction: Draft; jsonSchema: Draft }) {
    const { type: kind, requirement } = valibotAction;
    if (valibotAction.async === false) refuseAsync(requirement, VALIBOT_ASYNC);
    if (jsonSchema.format !== FILE_SCHEMA.format) return undefined;
    if (kind === 'min_size') return { ...jsonSchema, minLength: requirement };
    if (kind === 'max_size') return { ...jsonSchema, maxLength: requirement };
    if (kind !== 'mime_type' || !isList(requirement)) return undefined;
    return { ...jsonSchema, anyOf: requirement.map((contentMediaType) => ({ contentMediaType })) };
  },
});

const arkTypeOptions = (side: Side) => ({
  fallback: {
    default: ({ base }: { base: Draft }) => base,
    predicate({ base, predicate }: { base: Draft; predicate: unknown }) {
      refuseAsync(predicate, 'ArkType is synchronous, so make that check in the handler.');
      return base;
    },
    defaultValue: ({ base }: { base: Draft }) => void (base[HAS_DEFAULT] = true),
    date: ({ base }: { base: Draft }) => ({ ...describeNative('date', side), ...base }),
    proto: ({ base, proto }: { base: Draft; proto: unknown }) =>
      isFileClass(proto) ? { ...FILE_SCHEMA, ...base } : base,
    domain: ({ base, domain }: { base: Draft; domain: string }) =>
      isNative(domain) ? { ...describeNative(domain, side), ...base } : base,
  },
});

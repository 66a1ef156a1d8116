import Ajv, { type ErrorObject, type Options, type ValidateFunction } from 'ajv';
import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import { isRecord } from '../values/json';
import { memoByObject } from '../values/memo';
import { Mistake, show } from '../values/mistake';
import type { JsonSchema } from './schema';

type Dialect = typeof Ajv | typeof Ajv2020;

/** Keywords that ajv does not know are annotations, so it is not strict about them. */
const OPTIONS: Options = { strict: false, logger: false, ownProperties: true };
const ERROR_BUDGET = 2000;

const metaValidator = memoByObject((Dialect: Dialect) => new Dialect(OPTIONS));

/** Compiles a schema into a function that gives ajv's errors for a value, or `undefined` if it is valid. */
export function compile(document: JsonSchema): (value: unknown) => ErrorObject[] | undefined {
  // With $async, ajv would answer with a promise, which is truthy whatever the value.
  const schema = { ...document, $schema: undefined, $async: undefined };
  const Dialect = dialectOf(document.$schema, schema);
  // The first validator decides. The second only describes, so it can be cut short without risk.
  const isValid = build(Dialect, schema, {});
  const describe = build(Dialect, schema, { allErrors: true, verbose: true, code: { process: withBudget } });
  return (value) => {
    if (isValid(value)) return undefined;
    describe(value);
    const errors = describe.errors ?? [];
    describe.errors = null;
    return errors;
  };
}

function dialectOf(declared: unknown, schema: JsonSchema): Dialect {
  let candidates: Dialect[] = [Ajv2020, Ajv];
  if (typeof declared === 'string') {
    if (!/draft-0[67]|2020-12/.test(declared)) {
      throw new Mistake(`has the $schema ${show(declared)}. Use draft-07 or 2020-12.`);
    }
    candidates = [declared.includes('2020-12') ? Ajv2020 : Ajv];
  }
  let reason = '';
  for (const Dialect of candidates) {
    const ajv = metaValidator(Dialect);
    if (ajv.validateSchema(schema)) return Dialect;
    reason ||= ajv.errorsText(ajv.errors?.slice(0, 1), { dataVar: '#' });
  }
  throw new Mistake(`is not valid JSON Schema: ${reason}.`);
}

/** Each schema gets an ajv of its own, so that two may have the same `$id`. */
function build(Dialect: Dialect, schema: JsonSchema, options: Options): ValidateFunction {
  const ajv = new Dialect({ ...OPTIONS, ...options, validateSchema: false });
  addFormats(ajv);
  // ajv compares every pair of objects, which takes minutes on a body within the size limit.
  ajv.removeKeyword('uniqueItems').addKeyword({
    keyword: 'uniqueItems',
    type: 'array',
    validate: (unique: boolean, items: unknown[]) =>
      !unique || new Set(items.map(canonical)).size === items.length,
  });
  // ajv finds that 19.99 is no multiple of 0.01.
  ajv.removeKeyword('multipleOf').addKeyword({ keyword: 'multipleOf', type: 'number', validate: isMultiple });
  try {
    return ajv.compile(schema);
  } catch (error) {
    throw new Mistake(`cannot be compiled: ${(error as Error).message}.`);
  }
}

function canonical(item: unknown): string {
  return JSON.stringify(item, (_, value: unknown) =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
}

function isMultiple(step: number, value: number): boolean {
  if (Number.isInteger(step)) return value % step === 0;
  const steps = value / step;
  return Math.abs(steps - Math.round(steps)) <= 4 * Number.EPSILON * Math.abs(steps);
}

/**
 * ajv gathers either one error or all of them, and a megabyte of wrong items has millions. This makes its
 * generated function return once it has plenty: after each place where the function counts an error.
 */
function withBudget(code: string): string {
  const name = /function (validate\d+)\(/.exec(code)?.[1] ?? '';
  const stop = `if(errors > ${ERROR_BUDGET}){${name}.errors = vErrors;return false;}`;
  return code.replace(/"(?:\\.|[^"\\])*"|(errors\+\+;|errors = vErrors\.length;)/g, (match, counting) =>
    counting ? match + stop : match,
  );
}

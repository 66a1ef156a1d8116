import Ajv, { type ErrorObject, type Options, type ValidateFunction } from 'ajv';
import type AjvCore from 'ajv/dist/core';
import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import { memoByObject } from '../../values/memo';
import { Mistake, show } from '../../values/mistake';
import { REPLACEMENTS } from './keywords';
import type { JsonSchema } from '../schema';
import { makeUnionsOpaque } from './unions';

type Dialect = typeof Ajv | typeof Ajv2020;

/** Keywords that ajv does not know are annotations, so it is not strict about them. */
const OPTIONS: Options = { strict: false, logger: false, ownProperties: true };
const KEY = 'schema://local/root';
const ERROR_BUDGET = 2000;

const metaValidator = memoByObject((Dialect: Dialect) => new Dialect(OPTIONS));

/** Compiles a schema into a function that gives ajv's errors for a value, or `undefined` if it is valid. */
export function compile(document: JsonSchema): (value: unknown) => ErrorObject[] | undefined {
  // With $async, ajv would answer with a promise, which is truthy whatever the value.
  const schema = JSON.parse(
    JSON.stringify({ ...document, $schema: undefined, $async: undefined }),
  ) as JsonSchema;
  const Dialect = dialectOf(document.$schema, schema);
  // The first validator decides. The second only describes, so it can be cut short without risk.
  const decider = createAjv(Dialect, {});
  const describer = createAjv(Dialect, { allErrors: true, verbose: true, code: { process: withBudget } });
  makeUnionsOpaque(describer, decider, KEY, schema);
  const isValid = build(decider, schema);
  const describe = build(describer, schema);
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
function createAjv(Dialect: Dialect, options: Options): AjvCore {
  const ajv = new Dialect({ ...OPTIONS, ...options, validateSchema: false });
  addFormats(ajv);
  for (const definition of REPLACEMENTS) ajv.removeKeyword(definition.keyword).addKeyword(definition);
  return ajv;
}

function build(ajv: AjvCore, schema: JsonSchema): ValidateFunction {
  try {
    return ajv.addSchema(schema, KEY).compile(schema);
  } catch (error) {
    throw new Mistake(`cannot be compiled: ${(error as Error).message.replace(` from id ${KEY}`, '')}.`);
  }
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

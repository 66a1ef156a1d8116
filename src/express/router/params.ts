import type { CompiledDefinition } from '../../resources/compiled-definition';
import { operationsOf } from '../../resources/operations';
import { toPointer } from '../../schema/check/validation-error';
import { createChecker } from '../../schema/input/checker';
import { isStandard, type StandardSchema } from '../../schema/schema';
import { isMisspelling } from '../../values/text';
import type { Shape } from '../../schema/shape/shape';
import type { PathTexts } from '../../urls/path-pattern';
import { isRecord, ownMember, put, valueAt } from '../../values/json';
import { show, UsageError, within } from '../../values/usage-error';
import { phrase } from '../../words/phrase';
import { settled, type Steps } from '../../values/steps';

export type Params = Readonly<Record<string, unknown>>;

/** Gives `undefined` when a parameter is refused. */
export type ParamsReader = (texts: PathTexts) => Steps<Params | undefined>;

/** One schema serves all of a definition's paths, and each path has only some of its parameters. */
export function paramsReader(definition: CompiledDefinition): ParamsReader {
  const schema = definition.spec.params;
  if (!schema) return (texts) => settled<Params>(texts);
  // The checker's messages are never shown: a parameter that fails is a 404.
  const { shape, check } = createChecker(schema, phrase('the query'));
  const names = [...shape.properties.keys()];
  checkSpelling(definition, names);

  return function* (texts) {
    const declared: Record<string, unknown> = {};
    for (const [name, field] of shape.properties) {
      const text = ownMember(texts, name);
      if (text === undefined) continue;
      if (!isCanonical(text, field)) return undefined;
      put(declared, name, text);
    }
    if (!Object.keys(declared).length) return texts;
    const { value, errors } = yield* settled(check({ value: declared, fromText: true, partial: false }));
    const checked = isRecord(value) ? value : {};
    if (!errors.length) return Object.assign({}, texts, checked);

    const absent = names.filter((name) => !Object.hasOwn(declared, name)).map((name) => toPointer([name]));
    if (!errors.every(({ pointer }) => absent.includes(pointer))) return undefined;
    return { ...texts, ...(isStandard(schema) ? yield* outputsOf(schema, checked) : checked) };
  };
}

/**
 * A schema may be shared, and so have names that no path of this definition has. But one that looks like a
 * parameter which it lacks was meant for that parameter, which would then go unchecked.
 */
function checkSpelling(definition: CompiledDefinition, names: readonly string[]): void {
  const parameters = operationsOf(definition).flatMap(({ address }) => {
    const route = address?.binding;
    return route?.pattern.parameters.map(({ name }) => ({ name, property: route.propertyOf(name) })) ?? [];
  });
  for (const given of names.filter((one) => !parameters.some(({ name }) => name === one))) {
    const meant = parameters.find(
      ({ name, property }) => !names.includes(name) && (given === property || isMisspelling(given, name)),
    );
    if (!meant) continue;
    throw within(
      new UsageError(`is a parameter of no path, and ${show(meant.name)} goes unchecked. Give it that name.`),
      'params',
      given,
    );
  }
}

/**
 * Applies the schema's transforms to the parameters that this path has. A Standard Schema gives no output when others
 * are missing, so each is run through its own member's schema.
 */
function* outputsOf(schema: StandardSchema, inputs: Params): Steps<Params> {
  const outputs = { ...inputs };
  for (const [name, input] of Object.entries(inputs)) {
    const member = memberSchemaOf(schema, name);
    const result = yield* settled(
      member ? member['~standard'].validate(input) : schema['~standard'].validate(inputs),
    );
    // Valibot gives what it has made so far beside its issues.
    const output = valueAt(result, member ? ['value'] : ['value', name]);
    if (output !== undefined) put(outputs, name, output);
  }
  return outputs;
}

/**
 * A number has one spelling: `/orders/01` and `/orders/1e0` are not order 1, and a key with too many digits is not
 * rounded to another.
 */
function isCanonical(text: string | string[], { types, native }: Shape): boolean {
  if (native === 'bigint') return /^(?:0|-?[1-9]\d*)$/.test(String(text));
  const isNumeric = types.length > 0 && types.every((type) => type === 'integer' || type === 'number');
  return !isNumeric || String(Number(text)) === text;
}

/** Zod keeps an object's members in `shape`, and ArkType gives them by `get`. */
function memberSchemaOf(schema: StandardSchema, name: string): StandardSchema | undefined {
  const { shape, get } = schema as { shape?: unknown; get?: unknown };
  const member: unknown = isRecord(shape) ? shape[name] : typeof get === 'function' && get.call(schema, name);
  return (isRecord(member) || typeof member === 'function') && isStandard(member) ? member : undefined;
}

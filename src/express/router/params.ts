import { toPointer } from '../../schema/check/violation';
import { createChecker } from '../../schema/input/checker';
import { isStandard, type Schema, type StandardSchema } from '../../schema/schema';
import type { Shape } from '../../schema/shape/shape';
import type { PathTexts } from '../../urls/path-pattern';
import { isRecord, ownMember, put } from '../../values/json';
import { settled, type Steps } from './steps';

export type Params = Readonly<Record<string, unknown>>;

/** Gives `undefined` when a parameter is refused. */
export type ParamsReader = (texts: PathTexts) => Steps<Params | undefined>;

/** One schema serves all of a definition's paths, and each path has only some of its parameters. */
export function paramsReader(schema: Schema | undefined): ParamsReader {
  if (!schema) return (texts) => settled<Params>(texts);
  const { shape, check } = createChecker(schema, 'the path');
  const names = [...shape.properties.keys()];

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
    if (!errors.length) return { ...texts, ...checked };

    const absent = names.filter((name) => !Object.hasOwn(declared, name)).map((name) => toPointer([name]));
    if (!errors.every(({ pointer }) => absent.includes(pointer))) return undefined;
    // A Standard Schema gives no result for a part of its input, so each member is asked for its own.
    const params = { ...texts, ...checked };
    for (const name of Object.keys(declared)) {
      const member = memberSchemaOf(schema, name);
      const result = member && (yield* settled(member['~standard'].validate(checked[name])));
      if (result?.issues) return undefined;
      if (result) put(params, name, result.value);
    }
    return params;
  };
}

/** `/orders/01` and `/orders/1e0` are not further addresses of order 1. */
function isCanonical(text: string | string[], { types }: Shape): boolean {
  const isNumeric = types.length > 0 && types.every((type) => type === 'integer' || type === 'number');
  return !isNumeric || /^-?[1-9]\d*$/.test(String(text)) || String(Number(text)) === text;
}

/** Zod keeps an object's members in `shape` and Valibot in `entries`. ArkType gives them by `get`. */
function memberSchemaOf(schema: Schema, name: string): StandardSchema | undefined {
  if (!isStandard(schema)) return undefined;
  const { shape, entries, get } = schema as { shape?: unknown; entries?: unknown; get?: unknown };
  const members = shape ?? entries;
  const member: unknown = isRecord(members)
    ? members[name]
    : typeof get === 'function' && get.call(schema, name);
  return (isRecord(member) || typeof member === 'function') && isStandard(member) ? member : undefined;
}

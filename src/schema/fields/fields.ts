import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { compiles } from '../shape/unicode-pattern';
import type { Schema } from '../schema';
import type { FileRules } from '../shape/file';
import { shapeOf, type Choice, type Shape } from '../shape/shape';

/** A collection whose members are a field's choices. */
export interface ChoiceSource {
  /** A final href. If it is a URI template, its variable takes the text to search for. */
  readonly href: string;
  readonly templated: boolean;
  /** The media type to ask it for. */
  readonly type: string;
  /** The key of a member's state that holds the value to submit. */
  readonly value: string;
  /** The key of a member's state that holds the text to show. */
  readonly label: string;
}

/** One input of a form, as its schema describes it. */
export interface Field {
  readonly name: string;
  /** The property names from the top of the submission down to this field. */
  readonly path: readonly string[];
  readonly type: 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object' | 'any';
  /** The schema's `format`, such as `email`. */
  readonly format?: string | undefined;
  readonly label?: string | undefined;
  readonly description?: string | undefined;
  readonly required?: boolean | undefined;
  /** The schema allows `null`, so the field may be left empty even if it is required. */
  readonly nullable?: boolean | undefined;
  readonly readOnly?: boolean | undefined;
  /** `writeOnly`, or of the format `password`: masked and never prefilled. */
  readonly secret?: boolean | undefined;
  /** A fixed parameter of a GET form's target, which the client sends without showing it. */
  readonly hidden?: boolean | undefined;
  readonly default?: Json | undefined;
  /** Inclusive. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly step?: number | undefined;
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  /** Anchored, so it means the same to a client that matches the whole value and to one that searches. */
  readonly pattern?: string | undefined;
  /** The values to choose from: one of them, or several when the type is `array`. */
  readonly choices?: readonly Choice[] | undefined;
  /** Where a client can load the choices from. A field that has this has no `choices`. */
  readonly choiceSource?: ChoiceSource | undefined;
  /** Present on a file field, whose type is `string`, and on a list of files, whose type is `array`. */
  readonly file?: FileRules | undefined;
  readonly minItems?: number | undefined;
  readonly maxItems?: number | undefined;
  readonly uniqueItems?: boolean | undefined;
  /** The element of an array. */
  readonly item?: Field | undefined;
  /** The members of an object. Absent when it is free-form, recursive, or past the form's budget of fields. */
  readonly fields?: readonly Field[] | undefined;
}

export interface Fields {
  readonly fields: readonly Field[];
  readonly flatFields: readonly Field[];
}

export const NO_FIELDS: Fields = { fields: [], flatFields: [] };

/** A keyword in the library's own schemas, which says that a field's title and choices are translated already. */
export const TRANSLATED = 'x-translated';
/** Marks a field whose schema has `TRANSLATED`. */
export const IS_TRANSLATED = Symbol('translated');

const MAX_NESTING = 8;
const MAX_FIELDS = 1000;
const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object'] as const;

export const fieldsOf = memoByObject((schema: Schema): Fields => {
  const fields = drawFields(shapeOf(schema));
  const flat = flatten(fields, { required: true });
  // A property that is really called "a.b" hides the member b of a, as it does in a submission.
  const isHidden = ({ name, path }: Field) => path.length > 1 && fields.some((field) => field.name === name);
  return { fields, flatFields: flat.filter((field) => !isHidden(field)) };
});

/** Whether a client may send a file for any of these fields, or for anything inside them. */
export function hasFileField(fields: readonly Field[]): boolean {
  return fields.some(
    ({ readOnly, file, item, fields: members = item ? [item] : [] }) =>
      !readOnly && (file !== undefined || hasFileField(members)),
  );
}

/** An object field whose members have yet to be drawn. */
interface Group {
  readonly field: { readonly path: readonly string[]; fields?: readonly Field[] | undefined };
  readonly shape: Shape;
  readonly ancestors: readonly Shape[];
}

/**
 * Makes the fields of nested objects breadth first, up to `MAX_FIELDS`. An object gets all of its fields or
 * none. Without the cap, schemas that share subschemas would give exponentially many fields.
 */
function drawFields(root: Shape): readonly Field[] {
  const top: Group['field'] = { path: [] };
  const groups: Group[] = [{ field: top, shape: root, ancestors: [] }];
  let budget = MAX_FIELDS;
  for (const { field, shape, ancestors } of groups) {
    if (budget <= 0) break;
    if (ancestors.includes(shape) || ancestors.length > MAX_NESTING) continue;
    const { size } = shape.properties;
    if (!size || (size > budget && field !== top)) continue;
    budget -= size;
    const named = [...shape.properties].filter(([name]) => name.trim());
    field.fields = named.map(([name, child]) =>
      Object.assign(toField(child, [...field.path, name], [...ancestors, shape], groups), {
        required: shape.requires(name),
      }),
    );
  }
  return top.fields ?? [];
}

function toField(shape: Shape, path: readonly string[], ancestors: readonly Shape[], groups: Group[]): Field {
  // A control for numbers would round a bigint.
  const type =
    shape.native === 'bigint' ? 'string' : (TYPES.find((one) => one === shape.types.join()) ?? 'any');
  const field: Field = {
    name: path.at(-1) ?? '',
    path,
    type,
    label: shape.text('title'),
    description: shape.text('description'),
    nullable: shape.nullable || undefined,
    readOnly: shape.readOnly,
    secret: shape.secret,
    default: shape.default,
    choices: shape.choices,
    ...(shape.has(TRANSLATED) && { [IS_TRANSLATED]: true }),
  };
  if (shape.file) return { ...field, type: 'string', format: 'binary', file: shape.file };
  switch (type) {
    case 'string':
      return { ...field, ...textLimits(shape) };
    case 'number':
    case 'integer':
      return { ...field, ...numberLimits(shape, type === 'integer') };
    case 'object':
      groups.push({ field, shape, ancestors });
      return field;
    case 'array':
      if (shape.isTuple) return field;
      return {
        ...field,
        choices: shape.items.choices,
        file: shape.items.file,
        minItems: greatest(shape.numbers('minItems')),
        maxItems: least(shape.numbers('maxItems')),
        uniqueItems: shape.has('uniqueItems'),
        item: ancestors.includes(shape)
          ? undefined
          : toField(shape.items, path, [...ancestors, shape], groups),
      };
    default:
      return field;
  }
}

const greatest = (numbers: number[]) => (numbers.length ? Math.max(...numbers) : undefined);
const least = (numbers: number[]) => (numbers.length ? Math.min(...numbers) : undefined);

function textLimits(shape: Shape): Partial<Field> {
  const pattern = shape.text('pattern');
  return {
    format: shape.text('format'),
    minLength: greatest(shape.numbers('minLength')),
    maxLength: least(shape.numbers('maxLength')),
    pattern: pattern === undefined ? undefined : wholeValuePattern(pattern),
  };
}

function numberLimits(shape: Shape, isInteger: boolean): Partial<Field> {
  const step = shape.numbers('multipleOf')[0] ?? (isInteger ? 1 : undefined);
  // Clients count steps from the minimum, so a bound moves inward to the nearest allowed value.
  const lowest = (inclusive: number[], exclusive: number[]) => {
    const bound = greatest([...inclusive, ...exclusive]);
    // Zod gives every integer the bounds of a safe one, which would only be noise in a form.
    if (bound === undefined || bound === Number.MIN_SAFE_INTEGER) return undefined;
    if (step === undefined) return bound;
    const steps = tidy(bound / step);
    return tidy((exclusive.includes(bound) ? Math.floor(steps) + 1 : Math.ceil(steps)) * step);
  };
  const negated = (name: string) => shape.numbers(name).map((number) => -number);
  const negatedMax = lowest(negated('maximum'), negated('exclusiveMaximum'));
  return {
    min: lowest(shape.numbers('minimum'), shape.numbers('exclusiveMinimum')),
    max: negatedMax === undefined ? undefined : 0 - negatedMax,
    step,
  };
}

/** Removes the error that binary fractions leave, as in `3 * 0.1`. */
const tidy = (number: number) => (Number.isInteger(number) ? number : Number(number.toPrecision(15)));

function flatten(fields: readonly Field[], parent: Partial<Field>): Field[] {
  return fields.flatMap((field) => {
    const flat: Field = {
      ...field,
      name: field.path.join('.'),
      required: field.required && parent.required,
      readOnly: field.readOnly || parent.readOnly,
      secret: field.secret || parent.secret,
    };
    return field.fields ? flatten(field.fields, flat) : [flat];
  });
}

/**
 * A JSON Schema pattern matches anywhere in the value, but an HTML one must match all of it. The result
 * means the same under both rules. It is `undefined` for a pattern that needs the Unicode flag: clients
 * compile without it, and Ketting refuses a whole document over a pattern that does not compile.
 */
function wholeValuePattern(pattern: string): string | undefined {
  if (/\\[pPu]\{/.test(pattern) || !compiles(pattern)) return undefined;
  const bare = pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, '_');
  if (bare.startsWith('^') && bare.endsWith('$') && !hasTopLevelAlternative(bare)) return pattern;
  return String.raw`^[\s\S]*(?:${pattern})[\s\S]*$`;
}

function hasTopLevelAlternative(bare: string): boolean {
  let depth = 0;
  for (const character of bare) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (character === '|' && depth === 0) return true;
  }
  return false;
}

import { revive } from '../../schema/check/revive';
import { isExact } from '../../schema/input/parse-json';
import type { JsonSchema } from '../../schema/schema';
import { describeNative } from '../../schema/shape/native';
import { shapeOf, type Choice, type Shape } from '../../schema/shape/shape';
import { phrase, verbatim, type Phrase } from '../../words/phrase';

/** How the text in a query becomes a value of a field. */
export interface ValueType {
  /** `undefined` for text that is no such value. */
  readonly parse: (text: string) => unknown;
  /** Ends the sentence "… must be". */
  readonly expected: Phrase;
  /** Of one value. It has none of the field's bounds, since `price[gt]=0` makes sense where no price is 0. */
  readonly schema: JsonSchema;
  /** A `quantity` is offered as a range. `text` can be compared too, in the database's order. The rest cannot. */
  readonly kind: 'quantity' | 'text' | 'choice';
  readonly choices?: readonly Choice[];
  /** Any text is a value, so a comma is part of it. */
  readonly isFreeText?: boolean;
}

const NUMERAL = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DECIMAL = /^-?\d+(?:\.\d+)?$/;
const DIGITS = /^-?\d+$/;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/;
const IN_UTC = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?Z$/;
const DAY = /^(\d{4}-\d\d-\d\d)(?:T00:00:00\.000Z)?$/;
const DATE_SCHEMA = describeNative('date', 'input');
const MAX_LISTED_CHOICES = 20;

export const BOOLEAN: ValueType = {
  kind: 'choice',
  schema: { type: 'boolean' },
  expected: phrase('true or false'),
  parse: (text) => (text === 'true' ? true : text === 'false' ? false : undefined),
};

const BIGINT: ValueType = {
  kind: 'quantity',
  schema: { type: 'string', pattern: DIGITS.source },
  expected: phrase('a whole number'),
  parse: (text) => (DIGITS.test(text) ? BigInt(text) : undefined),
};

const toNumber = (text: string) => (NUMERAL.test(text) && isExact(text) ? Number(text) : undefined);

const NUMBER: ValueType = {
  kind: 'quantity',
  schema: { type: 'number' },
  expected: phrase('a number'),
  parse: (text) => (Number.isFinite(toNumber(text)) ? Number(text) : undefined),
};

const INTEGER: ValueType = {
  kind: 'quantity',
  schema: { type: 'integer' },
  expected: phrase('a whole number'),
  parse: (text) => (Number.isSafeInteger(toNumber(text)) ? Number(text) : undefined),
};

/** The type of a scalar, from the shapes of what its schema gives and takes. `undefined` where it has no single one. */
export function valueTypeOf(shape: Shape, input: Shape): ValueType | undefined {
  if (shape.choices) {
    return choiceType(input.choices?.some(({ label }) => label) ? input.choices : shape.choices);
  }
  if (shape.native === 'bigint') return BIGINT;
  if (shape.native === 'date') return dateType(input.text('format') === 'date', true);
  const type = shape.types.toSorted().join();
  if (type === 'boolean') return BOOLEAN;
  if (type === 'integer') return INTEGER;
  if (type === 'number' || type === 'integer,number') return NUMBER;
  return type === 'string' && !shape.file ? textType(shape) : undefined;
}

function choiceType(choices: readonly Choice[]): ValueType {
  const values = choices.map(({ value }) => value);
  const byText = new Map(values.map((value) => [String(value), value]));
  const types = [...new Set(values.map((value) => typeof value))];
  const listed = values.slice(0, MAX_LISTED_CHOICES).join(', ');
  const count = values.length - MAX_LISTED_CHOICES;
  return {
    kind: types.join() === 'number' ? 'quantity' : 'choice',
    choices,
    schema: { type: types.length > 1 ? types : types[0], enum: values },
    expected: phrase('one of {choices}', {
      choices: count > 0 ? phrase('{choices} or {count} more', { choices: listed, count }) : verbatim(listed),
    }),
    parse: (text) => byText.get(text),
  };
}

/** Whether a schema has the format `decimal`, or a pattern that takes decimals and no other text. */
export function isDecimalText(shape: Shape): boolean {
  const fits = (text: string) =>
    shape.texts('pattern').every((pattern) => new RegExp(pattern, 'u').test(text));
  return (
    shape.text('format') === 'decimal' ||
    (['1.5', '1.50', '1.500', '1.5000'].some(fits) && !['a', '1a', '1.2.3'].some(fits))
  );
}

function textType(shape: Shape): ValueType {
  const format = shape.text('format');
  const matching = (pattern: RegExp) => (text: string) => (pattern.test(text) ? text : undefined);
  if (format === 'date' || format === 'date-time') return dateType(format === 'date', false);
  if (format === 'uuid') {
    return {
      kind: 'text',
      schema: { type: 'string', format },
      expected: phrase('a UUID'),
      parse: matching(UUID),
    };
  }
  if (format === 'time') {
    const expected = phrase('a time such as 09:30:00Z');
    return { kind: 'quantity', schema: { type: 'string', format }, expected, parse: matching(TIME) };
  }
  const patterns = shape.texts('pattern').map((pattern) => new RegExp(pattern, 'u'));
  const fits = (text: string) => patterns.every((pattern) => pattern.test(text));
  // A decimal is kept as text, so that no digit is lost. `10` will do where the rows have `10.00`.
  if (isDecimalText(shape)) {
    const schema = { type: 'string', pattern: DECIMAL.source };
    return { kind: 'quantity', schema, expected: phrase('a number'), parse: matching(DECIMAL) };
  }
  const [first] = patterns;
  return {
    kind: 'text',
    isFreeText: !first,
    schema: { type: 'string' },
    expected: first ? expectedOf(format, first) : phrase('a string'),
    // The length goes first, since a pattern may be slow on a text that is longer than its author allowed.
    parse: (text) => (!first || (text.length <= 2 * shape.longestText && fits(text)) ? text : undefined),
  };
}

function expectedOf(format: string | undefined, { source: pattern }: RegExp): Phrase {
  return format
    ? phrase('a valid {format}', { format })
    : phrase('text of the pattern {pattern}', { pattern });
}

/** A day alone stands for its first instant in UTC. Text is given in UTC, as rows that hold text have it. */
function dateType(isDay: boolean, isNative: boolean): ValueType {
  const shape = shapeOf(DATE_SCHEMA);
  return {
    kind: 'quantity',
    schema: { type: 'string', format: isDay ? 'date' : 'date-time' },
    expected: phrase(isDay ? 'a date such as 2030-01-31' : 'a date and time such as 2030-01-31T09:30:00Z'),
    parse(given) {
      const text = isDay ? DAY.exec(given)?.[1] : given;
      const date = text && revive(text, shape);
      if (!text || !(date instanceof Date)) return undefined;
      if (isNative) return date;
      return isDay || IN_UTC.test(text) ? text : date.toISOString();
    },
  };
}

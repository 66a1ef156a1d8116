import { isList, isRecord } from '../../values/json';
import { isSingleChoice } from './blanks';
import { isJsonSyntax } from './json-syntax';
import { isExact, parseJson, Unreadable } from './parse-json';
import type { Shape } from '../shape/shape';

const NUMERAL = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MIDNIGHT = 'T00:00:00.000Z';
const FORMAT_WITHOUT_COMMAS = /^(?:uuid|date|date-time|time)$/;

/** What a tick box sends in a form body or a query. HTML's default is `on`, and Rails and PHP write `1` and `0`. */
const TICKS = new Map<unknown, boolean>([
  ...['true', 'on', '1'].map((text) => [text, true] as const),
  ...['false', 'off', '0'].map((text) => [text, false] as const),
]);

/** Some clients send an untouched list of choices back whole, with `selected` on the chosen ones. */
export function withoutSelection(value: unknown, shape: Shape): unknown {
  if (!isList(value)) return value;
  const choices = shape.choices ?? (shape.types.includes('array') ? shape.items.choices : undefined);
  const isOption = (option: unknown) => isRecord(option) && 'value' in option;
  if (value.length !== choices?.length || !value.every(isOption)) return value;
  const selected = value.filter(isRecord).flatMap((option) => (option.selected ? [option.value] : []));
  return selected.length ? selected : '';
}

/** The value that a form's control stands for. Whatever does not convert cleanly is left as it came. */
export function fromControl(input: unknown, shape: Shape, fromText: boolean): unknown {
  if (typeof input === 'string') return fromString(input, shape, fromText);
  if (!isList(input)) return input;
  if (input.length === 1 && isSingleChoice(shape)) {
    const [one] = input;
    return typeof one === 'string' ? fromString(one, shape, fromText) : one;
  }
  if (fromText && isTickedOverHidden(input, shape)) return true;
  return fromText && !shape.isTuple ? input.flatMap((one) => splitAtCommas(one, shape)) : input;
}

/** A page pairs a tick box with a hidden `false` of the same name, in either order. Ticking it sends both. */
function isTickedOverHidden(values: readonly unknown[], { types }: Shape): boolean {
  if (values.length !== 2 || !types.includes('boolean') || types.includes('array')) return false;
  const ticks = values.map((value) => (value === '' ? false : TICKS.get(value)));
  return ticks.includes(true) && ticks.includes(false);
}

function fromString(value: string, shape: Shape, fromText: boolean): unknown {
  const { types, choices } = shape;
  if (choices) {
    if (choices.some((choice) => choice.value === value)) return value;
    const choice = choices.find((one) => String(one.value) === value);
    if (choice) return choice.value;
  }
  // A row's Date is a timestamp in the state, and comes back as one in a document that was fetched.
  if (value.endsWith(MIDNIGHT) && shape.text('format') === 'date') return value.slice(0, -MIDNIGHT.length);
  if (!types.length || shape.allowsText(value)) return value;
  if (types.includes('boolean') && (value === 'true' || value === 'false')) return value === 'true';
  if ((types.includes('number') || types.includes('integer')) && NUMERAL.test(value) && isExact(value)) {
    return Number(value);
  }
  if (fromText && types.includes('boolean') && TICKS.has(value)) return TICKS.get(value);
  // Formats with no control for a list or a free-form object draw a text area that holds JSON.
  const isJsonText =
    (types.includes('array') && /^\s*\[/.test(value)) || (types.includes('object') && /^\s*\{/.test(value));
  const parsed = isJsonText ? parseField(value) : undefined;
  if (parsed !== undefined) return parsed;
  if (!types.includes('array')) return value;
  return fromText ? splitAtCommas(value, shape) : shape.items.choices ? [value] : value;
}

/** A URI template such as `{?id}` joins a list with commas. In free text, a comma is part of the value. */
function splitAtCommas(value: unknown, list: Shape): readonly unknown[] {
  if (typeof value !== 'string' || !value.includes(',')) return [value];
  if (list.items.choices?.some((choice) => choice.value === value)) return [value];
  const parts = value.split(',');
  const isFreeText = (item: Shape | undefined) =>
    !item?.types.length ||
    item.types.includes('object') ||
    item.types.includes('array') ||
    (!item.choices && item.allowsText(value) && !FORMAT_WITHOUT_COMMAS.test(item.text('format') ?? ''));
  const items = list.isTuple ? parts.map((_, index) => list.member(index)) : [list.items];
  return items.some(isFreeText) ? [value] : parts;
}

function parseField(text: string): unknown {
  if (!isJsonSyntax(text)) return undefined;
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

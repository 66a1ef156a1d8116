import { isList, isRecord } from '../../values/json';
import { checkStructure, isExact, parseJson, Unreadable } from './parse-json';
import type { Shape } from '../shape/shape';

const NUMERAL = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Some clients send an untouched list of choices back whole, with `selected` on the chosen ones. */
export function withoutSelection(value: unknown, shape: Shape): unknown {
  const choices = shape.choices ?? (shape.types.includes('array') ? shape.items.choices : undefined);
  const isOption = (option: unknown) => isRecord(option) && 'value' in option;
  if (!choices || !isList(value) || value.length !== choices.length || !value.every(isOption)) return value;
  const selected = value.filter(isRecord).flatMap((option) => (option.selected ? [option.value] : []));
  return selected.length ? selected : '';
}

/** Whether this is what a client sends for a control that was left empty, where that cannot be a value. */
export function isBlank(value: unknown, shape: Shape, fromText: boolean): boolean {
  if (isList(value)) return value.length === 0 && isSingleChoice(shape);
  if (isRecord(value)) {
    const members = Object.entries(value);
    const isBlankMember = ([name, member]: [string, unknown]) => {
      const inner = shape.properties.get(name);
      return inner !== undefined && isBlank(member, inner, fromText);
    };
    return members.length > 0 && members.every(isBlankMember);
  }
  if (value !== '') return false;
  if (shape.choices) return !shape.choices.some((choice) => choice.value === '');
  if (!shape.allowsText('')) return shape.types.length > 0;
  const format = shape.text('format');
  if (format !== undefined && format !== 'textarea' && format !== 'password') return true;
  // In JSON an empty string for a text field is deliberate. A form-encoding client sends every control.
  return fromText && (shape.text('pattern') !== undefined || shape.numbers('minLength').some(Boolean));
}

/** The value that a form's control stands for. Whatever does not convert cleanly is left as it came. */
export function fromControl(input: unknown, shape: Shape, fromText: boolean): unknown {
  const { types, choices } = shape;
  const value = isSingleChoice(shape) && isList(input) && input.length === 1 ? input[0] : input;
  if (typeof value !== 'string') return value;
  if (choices) {
    if (choices.some((choice) => choice.value === value)) return value;
    const choice = choices.find((one) => String(one.value) === value);
    if (choice) return choice.value;
  }
  if (!types.length || shape.allowsText(value)) return value;
  if (types.includes('boolean') && (value === 'true' || value === 'false')) return value === 'true';
  if ((types.includes('number') || types.includes('integer')) && NUMERAL.test(value) && isExact(value)) {
    return Number(value);
  }
  // Formats with no control for a list or a free-form object draw a text area that holds JSON.
  const isJsonText =
    (types.includes('array') && /^\s*\[/.test(value)) || (types.includes('object') && /^\s*\{/.test(value));
  const parsed = isJsonText ? parseField(value) : undefined;
  if (parsed !== undefined) return parsed;
  return types.includes('array') && (fromText || shape.items.choices) ? [value] : value;
}

function parseField(text: string): unknown {
  try {
    const value = parseJson(text);
    checkStructure(value);
    return value;
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** Formats that have no checkbox draw a boolean as a choice. */
function isSingleChoice(shape: Shape): boolean {
  return shape.choices !== undefined || shape.types.join() === 'boolean';
}

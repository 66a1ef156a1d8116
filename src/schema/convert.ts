import { isList, isRecord, own, put, type Path } from '../values/json';
import { checkStructure, isExact, parseJson, Unreadable } from './parse-json';
import type { Shape } from './shape';
import type { Violation } from './violation';

export interface Conversion {
  /** Whether the input was form-encoded, where everything is text and nothing is a list by itself. */
  readonly fromText: boolean;
  /** Whether missing fields get their defaults. */
  readonly defaults: boolean;
  readonly keepReadOnly: boolean;
  /** Receives what is wrong in ways that no schema could see afterwards. */
  readonly violations: Violation[];
}

const NUMERAL = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

/**
 * Undoes what a form does to values, and nothing else. Whatever does not convert cleanly is left as it
 * came, for the schema to refuse. The input is not changed.
 */
export function convert(input: unknown, shape: Shape, how: Conversion, path: Path = []): unknown {
  const value = path.length ? fromControl(input, shape, how) : input;
  if (isList(value)) {
    const { items } = shape;
    return items.types.length
      ? value.map((item, index) => convert(item, items, how, [...path, index]))
      : value;
  }
  return isRecord(value) && shape.properties.size ? convertMembers(value, shape, how, path) : value;
}

function convertMembers(input: Record<string, unknown>, shape: Shape, how: Conversion, path: Path): unknown {
  const result: Record<string, unknown> = {};
  for (const [name, given] of Object.entries(nestDottedNames(input, shape, how, path))) {
    const member = shape.properties.get(name);
    if (!member) {
      put(result, name, given);
    } else if (how.keepReadOnly || !member.readOnly) {
      const value = withoutSelection(given, member);
      const isLeftOut = isBlank(value, member, how) && !shape.requires(name);
      if (!isLeftOut) put(result, name, convert(value, member, how, [...path, name]));
    }
  }
  if (!how.defaults || shape.isUnion) return result;
  for (const [name, member] of shape.properties) {
    if (member.default !== undefined && !member.readOnly && own(result, name) === undefined) {
      put(result, name, structuredClone(member.default));
    }
  }
  return result;
}

function nestDottedNames(input: Record<string, unknown>, shape: Shape, how: Conversion, path: Path) {
  const result = { ...input };
  for (const [parent, member] of shape.properties) {
    if (!member.types.includes('object')) continue;
    const dotted = Object.keys(result).filter(
      (name) => name.startsWith(`${parent}.`) && !shape.properties.has(name),
    );
    const existing = own(result, parent) ?? {};
    if (!dotted.length || !isRecord(existing)) continue;
    const nested = { ...existing };
    for (const name of dotted) {
      const child = name.slice(parent.length + 1);
      if (child === '__proto__') continue;
      if (Object.hasOwn(nested, child) && nested[child] !== result[name]) {
        how.violations.push({ path: [...path, parent, child], complaint: 'was given twice' });
      }
      nested[child] = result[name];
      Reflect.deleteProperty(result, name);
    }
    put(result, parent, nested);
  }
  return result;
}

/** Some clients send an untouched list of choices back whole, with `selected` on the chosen ones. */
function withoutSelection(value: unknown, shape: Shape): unknown {
  const choices = shape.choices ?? (shape.types.includes('array') ? shape.items.choices : undefined);
  const isOption = (option: unknown) => isRecord(option) && 'value' in option;
  if (!choices || !isList(value) || value.length !== choices.length || !value.every(isOption)) return value;
  const selected = value.filter(isRecord).flatMap((option) => (option.selected ? [option.value] : []));
  return selected.length ? selected : '';
}

/** Whether this is what a client sends for a control that was left empty, where that cannot be a value. */
function isBlank(value: unknown, shape: Shape, how: Conversion): boolean {
  if (isList(value)) return value.length === 0 && isSingleChoice(shape);
  if (isRecord(value)) {
    const members = Object.values(value);
    return shape.properties.size > 0 && members.length > 0 && members.every((member) => member === '');
  }
  if (value !== '') return false;
  if (shape.choices) return !shape.choices.some((choice) => choice.value === '');
  if (!shape.types.includes('string')) return shape.types.length > 0;
  const format = shape.text('format');
  if (format !== undefined && format !== 'textarea' && format !== 'password') return true;
  // In JSON an empty string for a text field is deliberate. A form-encoding client sends every control.
  return how.fromText && (shape.text('pattern') !== undefined || shape.numbers('minLength').some(Boolean));
}

function fromControl(input: unknown, shape: Shape, how: Conversion): unknown {
  const { types, choices } = shape;
  const value = isSingleChoice(shape) && isList(input) && input.length === 1 ? input[0] : input;
  if (typeof value !== 'string') return value;
  if (choices) {
    if (choices.some((choice) => choice.value === value)) return value;
    const choice = choices.find((one) => String(one.value) === value);
    if (choice) return choice.value;
  }
  if (!types.length || types.includes('string')) return value;
  if (types.includes('boolean') && (value === 'true' || value === 'false')) return value === 'true';
  if ((types.includes('number') || types.includes('integer')) && NUMERAL.test(value) && isExact(value)) {
    return Number(value);
  }
  // Formats with no control for a list or a free-form object draw a text area that holds JSON.
  const isJsonText =
    (types.includes('array') && /^\s*\[/.test(value)) || (types.includes('object') && /^\s*\{/.test(value));
  const parsed = isJsonText ? parseField(value) : undefined;
  if (parsed !== undefined) return parsed;
  return types.includes('array') && (how.fromText || shape.items.choices) ? [value] : value;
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

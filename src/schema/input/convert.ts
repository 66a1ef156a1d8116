import { isList, isRecord, ownMember, put, type Path } from '../../values/json';
import { fromControl, isBlank, withoutSelection } from './controls';
import { MAX_INPUT_DEPTH, tooDeep } from './parse-json';
import type { Shape } from '../shape/shape';
import type { Violation } from '../check/violation';

export interface Conversion {
  /** Whether the input was form-encoded, where everything is text and nothing is a list by itself. */
  readonly fromText: boolean;
  /** Whether the input changes only the fields that it names. */
  readonly partial: boolean;
  /** A Standard Schema adds its own defaults, and cannot be told to do without a required read-only field. */
  readonly isStandard: boolean;
  /** Receives what is wrong in ways that no schema could see afterwards. */
  readonly violations: Violation[];
}

const shapes = new WeakMap<object, Shape>();

/** Whether `convert` would have dropped this member of an object that it made. */
export function wasReadOnly(object: object, name: string): boolean {
  return shapes.get(object)?.member(name)?.readOnly === true;
}

/** Undoes what a form does to values, and nothing else. The input is not changed. */
export function convert(input: unknown, shape: Shape | undefined, how: Conversion, path: Path = []): unknown {
  const value = shape && path.length ? fromControl(input, shape, how.fromText) : input;
  if (typeof value !== 'object' || value === null) return value;
  // Dotted names and JSON in a string nest deeper than the body did.
  if (path.length >= MAX_INPUT_DEPTH) throw tooDeep();
  if (!shape) return value;
  if (isList(value)) {
    return value.map((item, index) => convert(item, shape.member(index), how, [...path, index]));
  }
  return convertMembers(value as Record<string, unknown>, shape, how, path);
}

function convertMembers(input: Record<string, unknown>, shape: Shape, how: Conversion, path: Path): unknown {
  const result: Record<string, unknown> = {};
  const common = shape.common.properties;
  for (const [name, given] of Object.entries(nestDottedNames(input, shape, how, path))) {
    const member = shape.member(name);
    if (member?.readOnly && !(how.isStandard && shape.requires(name))) continue;
    const field = shape.properties.get(name);
    const value = field ? withoutSelection(given, field) : given;
    // A union's form has the fields of every branch, and those of the others come back empty.
    const isEmpty =
      field && (isBlank(value, field, how.fromText) || (value === '' && how.fromText && !common.has(name)));
    if (!isEmpty || shape.requires(name)) put(result, name, convert(value, member, how, [...path, name]));
  }
  for (const [name, member] of shape.properties) {
    if (member.readOnly) shapes.set(result, shape);
    const fallback = how.partial || how.isStandard || member.readOnly ? undefined : common.get(name)?.default;
    if (fallback !== undefined && ownMember(result, name) === undefined) {
      put(result, name, structuredClone(fallback));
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
    const existing = ownMember(result, parent) ?? {};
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
    // An optional group of controls that were all left empty is no object. In a PATCH, empty text clears.
    const isUntouched = !how.partial && !shape.requires(parent) && Object.values(nested).every(isNothing);
    if (isUntouched) Reflect.deleteProperty(result, parent);
    else put(result, parent, nested);
  }
  return result;
}

const isNothing = (value: unknown) => value === '' || (isList(value) && !value.length);

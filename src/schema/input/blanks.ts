import { isDictionary, isList } from '../../values/json';
import { memoByObject } from '../../values/memo';
import type { Shape } from '../shape/shape';

/** The formats that no empty text has. Any other format takes it, or is only a hint such as `markdown`. */
const NEVER_EMPTY =
  /^(?:(?:iso-)?(?:date|time|date-time)|duration|ur[il]|email|hostname|ipv[46]|uuid|relative-json-pointer|json-pointer-uri-fragment)$/;

const hasFilledFormat = memoByObject((shape: Shape) =>
  shape.texts('format').some((format) => NEVER_EMPTY.test(format)),
);

const needsText = memoByObject(
  (shape: Shape) =>
    shape.numbers('minLength').some(Boolean) ||
    shape.texts('pattern').some((pattern) => !new RegExp(pattern, 'u').test('')),
);

/** Whether this is what a client sends for a control that was left empty, where that cannot be a value. */
export function isBlank(value: unknown, shape: Shape, fromText: boolean): boolean {
  if (typeof value === 'object') {
    if (isList(value)) return value.length === 0 && isSingleChoice(shape);
    return isDictionary(value) && isBlankGroup(value, shape, fromText);
  }
  if (value !== '') return false;
  // A secret is never prefilled, so an empty one is a control that nobody touched.
  if (shape.secret) return true;
  if (shape.choices) return !shape.choices.some((choice) => choice.value === '');
  if (!shape.allowsText('')) return shape.types.length > 0;
  // In JSON an empty string for a text field is deliberate. A form-encoding client sends every control.
  return hasFilledFormat(shape) || ((fromText || shape.nullable) && needsText(shape));
}

function isBlankGroup(group: Record<string, unknown>, shape: Shape, fromText: boolean): boolean {
  let hasMembers = false;
  for (const name in group) {
    const member = shape.properties.get(name);
    if (!member || !isBlank(group[name], member, fromText)) return false;
    hasMembers = true;
  }
  return hasMembers;
}

/** Whether an empty control stands for `null`. Leaving the field out would keep its value, or be refused. */
export function blankIsNull(field: Shape, isRequired: boolean, clearsValue: boolean): boolean {
  return field.nullable && !field.secret && (clearsValue || isRequired);
}

/** Whether a group of empty controls in a partial submission sets any of its members to `null`. */
export function clearsMember(group: unknown, shape: Shape): boolean {
  if (!isDictionary(group)) return false;
  return Object.entries(group).some(([name, value]) => {
    const member = shape.properties.get(name);
    return member !== undefined && (blankIsNull(member, false, true) || clearsMember(value, member));
  });
}

/** Formats that have no checkbox draw a boolean as a choice. */
export function isSingleChoice({ choices, types }: Shape): boolean {
  return choices !== undefined || (types.length === 1 && types[0] === 'boolean');
}

/** Whether a form draws this value as empty controls. */
export function looksEmpty(value: unknown): boolean {
  if (isDictionary(value)) return Object.values(value).every(looksEmpty);
  return value === undefined || value === null || value === '' || (isList(value) && !value.length);
}

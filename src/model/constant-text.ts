import { isDictionary, isList } from '../values/json';

/*
 * The title of a link or the label of a choice may be a user's text, which must never reach `translate`. A definition
 * registers here the links and choices that the programmer wrote as constants, and only those are translated.
 */

const constants = new WeakSet<object>();

/** Registers a constant link, or a constant list of links or of choices. */
export function markConstant(value: unknown): void {
  if (!isList(value) && !isDictionary(value)) return;
  constants.add(value);
  if (isList(value)) value.forEach(markConstant);
}

export const isConstant = (value: unknown): boolean => constants.has(value as object);

import { isDictionary, isList } from '../values/json';
import type { Representation } from './representation';

/*
 * A title in a representation may be anybody's text. Only a definition knows which ones the programmer wrote, and
 * so which may be translated. It says so here, in ways that no program which handles the representation can see.
 */

const constants = new WeakSet<object>();

/** For a link, or a list of links or of choices, that stands in a definition as it is. */
export function markConstant(value: unknown): void {
  if (!isList(value) && !isDictionary(value)) return;
  constants.add(value);
  if (isList(value)) value.forEach(markConstant);
}

export const isConstant = (value: unknown): boolean => constants.has(value as object);

/** `new` on this gives its argument, so a subclass adds its private fields to that. */
const Existing = function (object: object) {
  return object;
} as unknown as new (object: object) => object;

/** A private field, because this happens for every row, where a WeakMap would cost as much as making the state. */
export class ConstantTitle extends Existing {
  readonly #title: string;

  private constructor(holder: object, title: string) {
    super(holder);
    this.#title = title;
  }

  /** The state and the links must be new. Both are marked, since a handler may copy the whole and replace one. */
  static mark({ title, state, links }: Representation): void {
    if (title && state) new ConstantTitle(state, title);
    if (title && links) new ConstantTitle(links, title);
  }

  static isOn({ title, state, links }: Readonly<Record<string, unknown>>): boolean {
    const marks = (holder: unknown) => isDictionary(holder) && #title in holder && holder.#title === title;
    return marks(state) || marks(links);
  }
}

import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import type { Shape } from '../shape/shape';

export interface NamedField {
  readonly shape: Shape;
  readonly isRequired: boolean;
  /** False for a field that only the branches of a union have. */
  readonly isCommon: boolean;
  /** Whether a number, a boolean or null is taken as it is. */
  readonly keepsScalars: boolean;
  /** The length up to which any text but the empty one is taken as it is. */
  readonly keepsTextUpTo: number;
}

interface Default {
  readonly name: string;
  readonly value: Json;
}

/** Whether a value passes the part of the schema that a shape stands for. */
export type Accepts = (shape: Shape, value: unknown) => boolean;

/** What converting an object needs from its shape, found once. */
class Layout {
  readonly fields = new Map<string, NamedField>();
  readonly hasReadOnly: boolean;
  #defaults: Default[] | undefined;

  constructor(private readonly shape: Shape) {
    for (const [name, field] of shape.properties) {
      const keepsScalars = !field.readOnly && !field.takesFiles;
      // No list of choices has this text in it.
      const takesAnyText = !field.choices && (!field.types.length || field.allowsText('\0'));
      this.fields.set(name, {
        shape: field,
        isRequired: shape.requires(name),
        isCommon: shape.common.properties.has(name),
        keepsScalars,
        keepsTextUpTo:
          keepsScalars && takesAnyText && field.text('format') !== 'date' ? field.longestText : 0,
      });
    }
    this.hasReadOnly = [...shape.properties.values()].some((field) => field.readOnly);
  }

  /** Generated schemas often have a default of null for a field that cannot be null. Such a one is left out. */
  defaults(accepts: Accepts): readonly Default[] {
    return (this.#defaults ??= [...this.shape.common.properties].flatMap(([name, field]) => {
      const { default: value } = field;
      const applies = value !== undefined && !this.fields.get(name)?.shape.readOnly && accepts(field, value);
      return applies ? [{ name, value }] : [];
    }));
  }
}

export const layoutOf = memoByObject((shape: Shape) => new Layout(shape));

/** Most values of most bodies need no conversion, and this is all that they cost. */
export function isKept(value: unknown, field: NamedField | undefined): boolean {
  if (typeof value === 'string') {
    return field !== undefined && value !== '' && value.length <= field.keepsTextUpTo;
  }
  return (
    field?.keepsScalars === true &&
    (typeof value === 'number' || typeof value === 'boolean' || value === null)
  );
}

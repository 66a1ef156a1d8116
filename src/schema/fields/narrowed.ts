import type { Schema } from '../schema';
import { fieldsOf, type Field, type Fields } from './fields';

/** Stands for a schema in a form that has fewer fields than the schema. It is only drawn, and validates nothing. */
export class NarrowedSchema {
  readonly #whole: Schema;
  readonly fields: Fields;

  /** `without` and `secrets` name top-level fields: those to leave out, and those to draw as secrets. */
  constructor(whole: Schema, without: readonly string[], secrets: readonly string[]) {
    const asSecret = (field: Field): Field => ({
      ...field,
      secret: true,
      default: undefined,
      fields: field.fields?.map(asSecret),
    });
    const narrow = (all: readonly Field[]) =>
      all.flatMap((field) => {
        const [name = ''] = field.path;
        return without.includes(name) ? [] : secrets.includes(name) ? asSecret(field) : field;
      });
    const { fields, flatFields } = fieldsOf(whole);
    this.#whole = whole;
    this.fields = { fields: narrow(fields), flatFields: narrow(flatFields) };
  }

  get whole(): Schema {
    return this.#whole;
  }
}

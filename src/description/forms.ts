import { withChoices } from '../model/choices';
import { addressOf } from '../resources/address';
import { fieldsOf, NO_FIELDS, type Fields } from '../schema/fields/fields';
import type { Schema } from '../schema/schema';
import { Hrefs } from '../urls/hrefs';
import { isDictionary } from '../values/json';

const UNPLACED = new Hrefs('/', '', () => '');

/** The fields of a form or a search, with those of its choices that are the same for every row. */
export function formFields(schema: Schema | undefined, choices: object | undefined): Fields {
  if (!schema) return NO_FIELDS;
  if (!choices) return fieldsOf(schema);
  const constants = Object.entries(choices).flatMap(([name, offer]: [string, unknown]) => {
    if (typeof offer === 'function') return [];
    return [
      [name, isDictionary(offer) ? { ...offer, href: addressOf(offer.href)?.template } : offer] as const,
    ];
  });
  return withChoices(fieldsOf(schema), Object.fromEntries(constants), UNPLACED, () => undefined);
}

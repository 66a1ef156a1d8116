import { withChoices } from '../model/choices';
import { markConstant } from '../model/constant-text';
import { addressOf } from '../resources/address';
import { fieldsOf, NO_FIELDS, type Fields } from '../schema/fields/fields';
import { fieldsIn } from '../schema/fields/translated';
import type { Schema } from '../schema/schema';
import { Hrefs } from '../urls/hrefs';
import { isDictionary } from '../values/json';
import type { Translate } from '../words/phrase';

const WITHOUT_BASE = new Hrefs('/', '', () => '');

/** The translated fields of a form or a search. Choices that a function computes for each row are left out. */
export function formFields(
  schema: Schema | undefined,
  choices: object | undefined,
  translate: Translate,
): Fields {
  if (!schema) return NO_FIELDS;
  const fields = fieldsIn(fieldsOf(schema), translate);
  if (!choices) return fields;
  const constants = Object.entries(choices).flatMap(([name, offer]: [string, unknown]) => {
    if (typeof offer === 'function') return [];
    markConstant(offer);
    return [
      [name, isDictionary(offer) ? { ...offer, href: addressOf(offer.href)?.template } : offer] as const,
    ];
  });
  return withChoices(fields, Object.fromEntries(constants), WITHOUT_BASE, () => undefined, translate);
}

import { withChoices } from '../model/choices';
import { markConstant } from '../model/constant-text';
import { addressOf } from '../resources/address';
import type { CompiledDefinition } from '../resources/compiled-definition';
import type { CompiledForm } from '../resources/compiled-form';
import { fieldsOf, NO_FIELDS, type Field, type Fields } from '../schema/fields/fields';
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

/** Whether the definition's `access` names a field, under any of the names that a schema may give it. */
export const isProtected = ({ access }: CompiledDefinition, name: string): boolean =>
  access?.fields.some(({ names }) => names.includes(name)) ?? false;

/** The fields of a form. A protected one is never required, since some callers may not send it. */
export function fieldsOfForm(
  definition: CompiledDefinition,
  { spec }: CompiledForm,
  translate: Translate,
): Fields {
  const { fields, flatFields } = formFields(spec.schema, spec.choices, translate);
  const relax = (field: Field): Field =>
    isProtected(definition, field.path[0] ?? '') ? { ...field, required: false } : field;
  return { fields: fields.map(relax), flatFields: flatFields.map(relax) };
}

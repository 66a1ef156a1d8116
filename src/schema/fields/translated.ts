import { memoByObject } from '../../values/memo';
import { phrase, UNTRANSLATED, type Translate } from '../../words/phrase';
import type { Choice } from '../shape/shape';
import type { Field, Fields } from './fields';

/** On a field, where it survives being copied, and is no part of what formatters are promised. */
const YES_OR_NO = Symbol('yes or no');

/** A keyword of the library's own schemas: the `title` was put together in the reader's language already. */
export const TRANSLATED_TITLE = 'x-translated-title';
/** The same, on a field. */
export const HAS_TRANSLATED_LABEL = Symbol('translated label');

const booleanChoices = memoByObject((translate: Translate): readonly Choice[] => [
  { value: true, label: phrase('Yes').in(translate) },
  { value: false, label: phrase('No').in(translate) },
]);

/** A boolean in its field's language, for a format that has to draw it as a choice. */
export function yesOrNo(field: Field & { readonly [YES_OR_NO]?: readonly Choice[] }): readonly Choice[] {
  return field[YES_OR_NO] ?? booleanChoices(UNTRANSLATED);
}

const translations = memoByObject((translate: Translate) =>
  memoByObject((plain: Fields): Fields => ({
    ...plain,
    fields: plain.fields.map((field) => fieldIn(field, translate)),
    flatFields: plain.flatFields.map((field) => fieldIn(field, translate)),
  })),
);

/** Always the same objects for one language, because writers prepare their text once for each `Field`. */
export function fieldsIn(fields: Fields, translate: Translate): Fields {
  return translate === UNTRANSLATED ? fields : translations(translate)(fields);
}

export function fieldIn(field: Field, translate: Translate): Field {
  const { label, description, choices, item, fields } = field;
  return {
    ...field,
    label: HAS_TRANSLATED_LABEL in field ? label : label && translate(label),
    description: description && translate(description),
    choices: choices && choicesIn(choices, translate),
    item: item && fieldIn(item, translate),
    fields: fields?.map((member) => fieldIn(member, translate)),
    ...(field.type === 'boolean' && { [YES_OR_NO]: booleanChoices(translate) }),
  };
}

export function choicesIn(choices: readonly Choice[], translate: Translate): Choice[] {
  return choices.map((choice) => (choice.label ? { ...choice, label: translate(choice.label) } : choice));
}

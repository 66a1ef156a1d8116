import { memoByObject } from '../../values/memo';
import { phrase, UNTRANSLATED, type Translate } from '../../words/phrase';
import type { Choice } from '../shape/shape';
import { IS_TRANSLATED, type Field, type Fields } from './fields';

/**
 * The key of a boolean field's translated choices. A symbol survives a spread, and stays out of the public
 * `Field`.
 */
const YES_OR_NO = Symbol('yes or no');

const booleanChoices = memoByObject((translate: Translate): readonly Choice[] => [
  { value: true, label: phrase('Yes').in(translate) },
  { value: false, label: phrase('No').in(translate) },
]);

/** "Yes" and "No" in the field's language, for a format that has no checkbox. */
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

/**
 * The fields, translated. One language always gets the same objects, since formatters cache text by `Field`.
 */
export function fieldsIn(fields: Fields, translate: Translate): Fields {
  return translate === UNTRANSLATED ? fields : translations(translate)(fields);
}

export function fieldIn(field: Field, translate: Translate): Field {
  if (IS_TRANSLATED in field) return field;
  const { label, description, choices, item, fields } = field;
  return {
    ...field,
    label: label && translate(label),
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

import type { Field } from '../../schema/fields/fields';
import { phrase, type Phrase, type Translate } from '../../words/phrase';

/**
 * Finds the fields, at any depth, whose choices have labels or come from a collection. An `enum` can express neither.
 */
function fieldsWithChoices(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    const hasChoices = field.choiceSource ?? field.choices?.some(({ label }) => label !== undefined);
    return hasChoices ? field : fieldsWithChoices((field.item ?? field).fields ?? []);
  });
}

const code = (text: string) => `\`${text}\``;

function sentenceOn({ path, choices = [], choiceSource: source }: Field): Phrase {
  const offer = source
    ? phrase('the {value} of a member of {href}, whose {label} is the text to show', {
        value: code(source.value),
        href: code(source.href),
        label: code(source.label),
      })
    : choices
        .map(({ value, label }) => code(String(value)) + (label === undefined ? '' : ` (${label})`))
        .join(', ');
  return phrase('Choices for {field}: {choices}.', { field: code(path.join('.')), choices: offer });
}

/**
 * The `description` of a body or a parameter, with a sentence on its choices, and the same as data under `x-choices`.
 */
export function withChoicesOf(
  fields: readonly Field[],
  description: string | undefined,
  translate: Translate,
): object {
  const described = fieldsWithChoices(fields);
  if (!described.length) return { description };
  return {
    description: [description, ...described.map((field) => sentenceOn(field).in(translate))]
      .filter(Boolean)
      .join('\n\n'),
    'x-choices': Object.fromEntries(
      described.map((field) => [field.path.join('.'), field.choiceSource ?? field.choices]),
    ),
  };
}

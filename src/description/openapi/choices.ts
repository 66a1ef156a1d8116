import type { Field } from '../../schema/fields/fields';
import { phrase, type Phrase, type Translate } from '../../words/phrase';

/** The fields at any depth whose choices say more than an `enum` can. They only guide, so they never become one. */
function guidedIn(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    const isGuided = field.choiceSource ?? field.choices?.some(({ label }) => label !== undefined);
    return isGuided ? field : guidedIn((field.item ?? field).fields ?? []);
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

/** The description of a body or a parameter with its choices, which `x-choices` has for programs. */
export function withChoicesOf(
  fields: readonly Field[],
  description: string | undefined,
  translate: Translate,
): object {
  const guided = guidedIn(fields);
  if (!guided.length) return { description };
  return {
    description: [description, ...guided.map((field) => sentenceOn(field).in(translate))]
      .filter(Boolean)
      .join('\n\n'),
    'x-choices': Object.fromEntries(
      guided.map((field) => [field.path.join('.'), field.choiceSource ?? field.choices]),
    ),
  };
}

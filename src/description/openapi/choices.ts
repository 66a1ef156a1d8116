import type { Field } from '../../schema/fields/fields';

/** The fields at any depth whose choices say more than an `enum` can. They only guide, so they never become one. */
function guidedIn(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    const isGuided = field.choiceSource ?? field.choices?.some(({ label }) => label !== undefined);
    return isGuided ? field : guidedIn((field.item ?? field).fields ?? []);
  });
}

function sentenceOn({ path, choices = [], choiceSource: source }: Field): string {
  const offer = source
    ? `the \`${source.value}\` of a member of \`${source.href}\`, whose \`${source.label}\` is the text to show`
    : choices
        .map(({ value, label }) => `\`${String(value)}\`${label === undefined ? '' : ` (${label})`}`)
        .join(', ');
  return `Choices for \`${path.join('.')}\`: ${offer}.`;
}

/** The description of a body or a parameter with its choices, which `x-choices` has for programs. */
export function withChoicesOf(fields: readonly Field[], description: string | undefined): object {
  const guided = guidedIn(fields);
  if (!guided.length) return { description };
  return {
    description: [description, ...guided.map(sentenceOn)].filter(Boolean).join('\n\n'),
    'x-choices': Object.fromEntries(
      guided.map((field) => [field.path.join('.'), field.choiceSource ?? field.choices]),
    ),
  };
}

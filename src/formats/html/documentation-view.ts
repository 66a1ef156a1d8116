import type { ApiDescription, FormDescription, RelDescription, TypeDescription } from '../../model/api';
import type { Field } from '../../schema/fields/fields';
import { anchor, attributes, markup, withoutPrefix, type Content, type Markup } from './markup';

/** Gives the first mention of each name an id, so that vocabulary terms and CURIEs can point at it. */
type IdFor = (name: string) => Markup;

export function documentationView({ title, description, entrypoint, types }: ApiDescription): Markup {
  const taken = new Set<string>();
  const idFor: IdFor = (name) => {
    const id = withoutPrefix(name);
    const isFirst = !taken.has(id);
    taken.add(id);
    return attributes({ id: isFirst && id });
  };
  return markup`<p class="eyebrow">API documentation</p>
<h1>${title}</h1>
${description !== undefined && markup`<p class="lead">${description}</p>`}
<p${!types.some(({ type }) => type === 'Entrypoint') && idFor('Entrypoint')}>Start at ${anchor(entrypoint, entrypoint)} and follow the links.</p>
<nav class="pager" aria-label="Types">${types.map(({ type }) => anchor(`#${encodeURIComponent(type)}`, type))}</nav>
${types.map((type) => typeView(type, idFor))}`;
}

function typeView(
  { type, description, properties, rels, forms, collection }: TypeDescription,
  idFor: IdFor,
): Markup {
  return markup`<section class="card">
<h2${idFor(type)}>${type}</h2>
${description !== undefined && markup`<p>${description}</p>`}
${properties.length > 0 && markup`<h3>State</h3>${fieldTable(properties, idFor)}`}
${
  rels.length > 0 &&
  markup`<h3>Links</h3>${table(
    ['Rel', 'Target', 'Notes'],
    rels.map((rel) => relRow(rel, idFor)),
  )}`
}
${forms.map((form) => formView(form, idFor))}
${
  collection &&
  markup`<h3${idFor(collection.type)}>${collection.type}</h3>
<p${idFor(collection.rel)}>The rel <code>${collection.rel}</code> leads to ${anchor(collection.href, collection.href)}.</p>
${collection.forms.map((form) => formView(form, idFor))}`
}
</section>`;
}

function relRow({ rel, title, href, embeds }: RelDescription, idFor: IdFor): Markup {
  return markup`<tr${idFor(rel)}><td><code>${rel}</code></td><td class="wide"><code>${href}</code></td><td class="prose">${title ?? (embeds && `Can embed ${embeds}`)}</td></tr>`;
}

function formView({ name, title, method, target, flatFields }: FormDescription, idFor: IdFor): Markup {
  return markup`<h3${idFor(name)}>${title ?? name} <span class="tag">${method}</span></h3>
<p class="quiet">The form <code>${name}</code>${target !== undefined && markup`, sent to <code>${target}</code>`}.</p>
${flatFields.length > 0 && fieldTable(flatFields, idFor)}`;
}

function fieldTable(fields: readonly Field[], idFor: IdFor): Markup {
  const hasTypes = fields.some(({ type }) => type !== 'any');
  const row = (field: Field) =>
    markup`<tr${idFor(field.name)}><td><code>${field.name}</code></td><td>${field.type !== 'any' && (field.format ?? field.type)}</td><td class="prose">${notes(field)}</td></tr>`;
  return table(['Name', hasTypes ? 'Type' : '', 'Notes'], fields.map(row));
}

function notes({ description, label, required, readOnly, choices, min, max, maxLength }: Field): string {
  return [
    description ?? label,
    required && 'required',
    readOnly && 'read-only',
    choices && `from ${choices.map(({ value }) => String(value)).join(', ')}`,
    min !== undefined && `at least ${min}`,
    max !== undefined && `at most ${max}`,
    maxLength !== undefined && `up to ${maxLength} characters`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function table(headings: readonly string[], rows: Content): Markup {
  return markup`<div class="scroll"><table><thead><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

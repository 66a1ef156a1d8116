import type { ApiDescription, RelDescription, TypeDescription } from '../../../model/api';
import type { OperationDescription } from '../../../model/api-operations';
import type { Field } from '../../../schema/fields/fields';
import { UNTRANSLATED } from '../../../words/phrase';
import { anchor, markup, type Markup } from '../markup';
import { fieldTable } from './field-table';
import { operationView } from './operation-view';
import { code, joined, Sheet } from './sheet';

export function documentationView(api: ApiDescription, translate = UNTRANSLATED): Markup {
  const { title, description, entrypoint, openApiHref, types, operations = [] } = api;
  const sheet = new Sheet(api, translate);
  const byOwner = new Map(types.map(({ name }): [string | undefined, OperationDescription[]] => [name, []]));
  for (const operation of operations) byOwner.get(operation.owner)?.push(operation);
  const hasEntrypoint = types.some(({ type }) => type === 'Entrypoint');
  return markup`<p class="eyebrow">${sheet.say('API documentation')}</p>
<h1>${title}</h1>
${description !== undefined && markup`<p class="lead">${description}</p>`}
<p${!hasEntrypoint && sheet.idFor('Entrypoint')}>${sheet.say('Start at {entrypoint} and follow the links.', { entrypoint: anchor(entrypoint, entrypoint) })}
${openApiHref !== undefined && sheet.say('Tools can read the {link}.', { link: anchor(openApiHref, sheet.say('OpenAPI document'), 'service-desc') })}</p>
<nav class="pager" aria-label="${sheet.say('Types')}">${types.map(({ type }) => sheet.type(type))}</nav>
${types.map((type) => typeView(type, byOwner.get(type.name) ?? [], sheet))}`;
}

function typeView(
  described: TypeDescription,
  operations: readonly OperationDescription[],
  sheet: Sheet,
): Markup {
  const { type, description, properties, rels, collection } = described;
  const viewsOf = (ofCollection: boolean) =>
    operations.filter((one) => one.ofCollection === ofCollection).map((one) => operationView(one, sheet));
  // The first mention of a name gets its id. State and links are drawn first, because an operation's fields start collapsed.
  const heading = markup`<h2${sheet.idFor(type, true)}>${type}</h2>`;
  const state = properties.length > 0 && fieldTable(properties.map(asState), sheet);
  const links = rels.map((rel) => relRow(rel, sheet));
  const ofResource = viewsOf(false);
  return markup`<section class="card type">
${heading}
${description !== undefined && markup`<p>${description}</p>`}
${ofResource.length > 0 && markup`<h3>${sheet.say('Operations')}</h3>${ofResource}`}
${
  collection &&
  markup`<h3${sheet.idFor(collection.type, true)}>${collection.type}</h3>
<p${sheet.idFor(collection.rel)}>${sheet.say('The rel {rel} leads to {href}.', { rel: code(collection.rel), href: sheet.address(collection.href) })}</p>
${viewsOf(true)}`
}
${state && markup`<h3>${sheet.say('State of the {type}', { type })}</h3>${state}`}
${links.length > 0 && markup`<h3>${sheet.say('Links of the {type}', { type })}</h3>${sheet.table(['Rel', 'Target', 'Notes'], links)}`}
</section>`;
}

/** A field without what matters only for input: `required`, its default and its secret members. */
const asState = (field: Field): Field => ({
  ...field,
  required: false,
  default: undefined,
  fields: field.fields?.filter(({ secret }) => !secret).map(asState),
  item: field.item && asState(field.item),
});

function relRow({ rel, title, href, embeds, leadsTo }: RelDescription, sheet: Sheet): Markup {
  const notes = [
    title,
    leadsTo !== undefined && rel !== 'self' && sheet.say('Leads to {type}', { type: sheet.type(leadsTo) }),
    embeds !== undefined && sheet.say('Can embed {type}', { type: sheet.type(embeds) }),
  ];
  return markup`<tr${sheet.idFor(rel)}><td>${code(rel)}</td><td>${href !== undefined && code(sheet.shorten(href))}</td><td>${joined(notes)}</td></tr>`;
}

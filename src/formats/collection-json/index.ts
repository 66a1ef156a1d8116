import { queryFormOf } from '../../model/forms';
import type { ProblemDetails } from '../../model/problem';
import { isQueryMethod, type Resource, type ResourceForm } from '../../model/resource';
import { splitUrl } from '../../urls/query';
import { isList, valueAt } from '../../values/json';
import { memoByText } from '../../values/memo';
import { inputText, selection } from '../shared/inputs';
import { linksBesideForms, targetsByRel } from '../shared/relations';
import type { Formatter } from '../formatter';
import { jsonFormat } from '../shared/json-format';
import type { JsonWriter } from '../shared/json-writer';
import { Prepared, prepareKeys, prepareStart } from '../shared/prepared';
import { flatName, writeData } from './data';
import { readCollectionJson, readCollectionJsonControls } from './read';
import { collectionJsonSchemas } from './schemas';

const KEY = prepareKeys('href', 'links', 'queries', 'template', 'items', 'data', 'name', 'prompt');
const DOCUMENT_START = prepareStart({ collection: { version: '1.0' } }, 2);
const linkStart = memoByText((rel) => new Prepared(`{"rel":${JSON.stringify(rel)},"href":`));

/** Collection+JSON: items, links, queries, one template, and errors. */
export function collectionJson(): Formatter {
  return {
    mediaTypes: ['application/vnd.collection+json'],
    ...jsonFormat(({ url }) => ({
      root: (out, resource, members) => writeDocument(out, resource, url, members),
      member: writeItem,
    })),
    read: readCollectionJson,
    readControls: readCollectionJsonControls,
    schemas: collectionJsonSchemas,
    renderProblem: (problem, { url }) =>
      JSON.stringify({ collection: { version: '1.0', href: url, items: [], error: toError(problem) } }),
  };
}

/** A single resource is a collection of one item. */
function writeDocument(out: JsonWriter, resource: Resource, url: string, members?: () => void): void {
  const href = resource.self ?? url;
  const queries = toQueries(resource);
  const template = toTemplate(resource, href);
  out.add(DOCUMENT_START).add(KEY.href).string(href);
  writeLinks(out, resource);
  if (queries.length) out.add(KEY.queries).value(queries);
  if (template) out.add(KEY.template).value(template);
  out.add(KEY.items).openArray();
  if (members) members();
  else for (const item of resource.collection?.members.items ?? [resource]) writeItem(out, item);
  out.closeArray();
  out.closeObject();
  out.closeObject();
}

function writeItem(out: JsonWriter, resource: Resource): void {
  out.openObject();
  if (resource.self !== undefined) out.add(KEY.href).string(resource.self);
  writeData(out.add(KEY.data), resource.state);
  writeLinks(out, resource);
  out.closeObject();
}

/** Nothing can be embedded in an item, so an embed becomes a link to its `self`. */
function writeLinks(out: JsonWriter, resource: Resource): void {
  out.add(KEY.links).openArray();
  for (const { expandedRel: rel, embeds, links } of targetsByRel(resource)) {
    for (const { self, title } of embeds) if (self !== undefined) writeLink(out, rel, self, title);
    for (const { href, templated, attributes } of links) {
      if (!templated) writeLink(out, rel, href, attributes?.title, attributes?.name);
    }
  }
  out.closeArray();
}

function writeLink(out: JsonWriter, rel: string, href: string, prompt?: string, name?: string): void {
  out.add(linkStart(rel)).string(href);
  if (name !== undefined) out.add(KEY.name).string(name);
  if (prompt !== undefined) out.add(KEY.prompt).string(prompt);
  out.closeObject();
}

function toQueries(resource: Resource): object[] {
  const templates = linksBesideForms(resource).flatMap(({ expandedRel, items }) =>
    items.flatMap((link) => (link.templated && queryFormOf(expandedRel, link)) || []),
  );
  return [...templates, ...resource.forms.filter((form) => isQueryMethod(form.method))].map((form) => ({
    rel: form.name,
    name: form.name,
    // A client appends "?" and the query's data to this href, so it must have no query of its own.
    href: splitUrl(form.target).path,
    prompt: form.title,
    data: form.flatFields.flatMap((field) => {
      const values = selection(form.prefill(field));
      return (values.length ? values : ['']).map((value) => ({
        name: field.name,
        value,
        prompt: field.label,
      }));
    }),
  }));
}

/** A template has no method or target: a client POSTs it to the collection, or PUTs it to an item. */
function toTemplate({ forms, collection }: Resource, href: string): object | undefined {
  const aimedHere = forms.filter(({ target }) => splitUrl(target).path === splitUrl(href).path);
  const withMethod = (method: string) => aimedHere.find((form) => form.method === method);
  const form = (collection ? undefined : withMethod('PUT')) ?? withMethod('POST');
  return form && { data: toTemplateData(form) };
}

function toTemplateData(form: ResourceForm): object[] {
  return form.flatFields.map((field) => {
    const value = form.prefill(field) ?? '';
    return {
      name: flatName(field.path),
      value: typeof value === 'object' ? inputText(value) : value,
      prompt: field.label,
    };
  });
}

function toError({ title, status, detail, errors }: ProblemDetails): object {
  const details = isList(errors) ? errors.map((error) => valueAt(error, ['detail'])) : [];
  const lines = [detail, ...details].filter((line) => typeof line === 'string');
  const message = lines.filter((line, index) => index === 0 || !lines[0]?.includes(line)).join('\n');
  return { title, code: String(status), message: message || undefined };
}

import { queryFormOf } from '../../model/forms';
import type { ProblemDetails } from '../../model/problem';
import { isQueryMethod, type Resource, type ResourceForm } from '../../model/resource';
import { splitUrl } from '../../urls/query';
import { isList, valueAt } from '../../values/json';
import { inputText, selection } from '../inputs';
import { linksBesideForms, targetsByRel } from '../relations';
import type { Formatter } from '../formatter';
import { streamJson } from '../json-stream';
import { notADocument } from '../unreadable';
import { flatName, flatten, unflatten } from './data';

/** Collection+JSON: items, links, queries, one template, and errors. */
export function collectionJson(): Formatter {
  return {
    mediaTypes: ['application/vnd.collection+json'],
    render: (resource, { url }) => JSON.stringify(toDocument(resource, url)),
    stream: (collection, { url }) => streamJson((items) => toDocument(collection, url, items), toItem),
    read,
    renderProblem: (problem, { url }) =>
      JSON.stringify({ collection: { version: '1.0', href: url, items: [], error: toError(problem) } }),
  };
}

/** A single resource is a collection of one item. */
function toDocument(resource: Resource, url: string, streamed?: unknown[]): object {
  const href = resource.self ?? url;
  const queries = toQueries(resource);
  return {
    collection: {
      version: '1.0',
      href,
      links: toLinks(resource),
      queries: queries.length ? queries : undefined,
      template: toTemplate(resource, href),
      items: streamed ?? (resource.collection?.members.items ?? [resource]).map(toItem),
    },
  };
}

function toItem(resource: Resource): object {
  return { href: resource.self, data: flatten(resource.state), links: toLinks(resource) };
}

/** Nothing can be embedded in an item, so an embed becomes a link to its `self`. */
function toLinks(resource: Resource): object[] {
  const result: object[] = [];
  for (const { expandedRel: rel, embeds, links } of targetsByRel(resource)) {
    for (const { self, title } of embeds)
      if (self !== undefined) result.push({ rel, href: self, prompt: title });
    for (const { href, templated, attributes } of links) {
      if (!templated) result.push({ rel, href, name: attributes?.name, prompt: attributes?.title });
    }
  }
  return result;
}

function toQueries(resource: Resource): object[] {
  const templates = linksBesideForms(resource).flatMap(({ expandedRel, items }) =>
    items.flatMap((link) => (link.templated && queryFormOf(expandedRel, link)) || []),
  );
  return [...templates, ...resource.forms.filter((form) => isQueryMethod(form.method))].map((form) => ({
    rel: form.name,
    name: form.name,
    // The client appends "?" and the data.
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

function read(document: unknown): unknown {
  const items = valueAt(document, ['collection', 'items']);
  const item = isList(items) && items.length === 1 ? items[0] : undefined;
  const data = valueAt(document, ['template', 'data']) ?? valueAt(item, ['data']);
  if (!isList(data)) throw notADocument('Collection+JSON', '{ "template": { "data": […] } }');
  return unflatten(data);
}

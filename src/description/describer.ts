import type { FullApiDescription, FormDescription } from '../model/api';
import type { Field, Fields } from '../schema/fields/fields';
import { Curies } from '../urls/curies';
import { isRootRelative } from '../urls/encode';
import { Hrefs } from '../urls/hrefs';
import { isTemplate } from '../urls/template';
import type { StaticDescription } from './static-description';

/** The title and the hrefs of the documentation itself. The hrefs are not yet resolved against the base URL. */
export type Heading = Pick<
  FullApiDescription,
  'href' | 'title' | 'description' | 'entrypoint' | 'openApiHref'
>;

type CurieTemplates = ReadonlyMap<string, string>;

/** Completes a static description for one base URL: resolves its hrefs, and expands the CURIEs in its rels. */
export function toDescription(
  { types, operations, documents, schemas }: StaticDescription,
  heading: Heading,
  hrefs: Hrefs,
  templates: CurieTemplates,
): FullApiDescription {
  const curies = new Curies(templates, hrefs);
  const resolve = (href: string) => (isTemplate(href) ? hrefs.resolveTemplate(href) : hrefs.resolve(href));
  const expanded = <T extends { readonly rel: string }>(one: T) => ({
    ...one,
    expandedRel: curies.expand(one.rel),
  });
  const withFinalHrefs = (field: Field): Field => {
    const { choiceSource: source, item, fields } = field;
    if (source) return { ...field, choiceSource: { ...source, href: resolve(source.href) } };
    return item || fields
      ? { ...field, item: item && withFinalHrefs(item), fields: fields?.map(withFinalHrefs) }
      : field;
  };
  const withFinalFields = <T extends Fields>(one: T) => ({
    ...one,
    fields: one.fields.map(withFinalHrefs),
    flatFields: one.flatFields.map(withFinalHrefs),
  });
  const withFinalTarget = (form: FormDescription) => ({
    ...withFinalFields(form),
    target: form.target && resolve(form.target),
  });
  return {
    ...heading,
    href: resolve(heading.href),
    entrypoint: resolve(heading.entrypoint),
    openApiHref: heading.openApiHref && resolve(heading.openApiHref),
    types: types.map(({ rels, forms, collection, ...type }) => ({
      ...type,
      rels: rels.map((rel) => ({ ...expanded(rel), href: rel.href && resolve(rel.href) })),
      forms: forms.map(withFinalTarget),
      collection: collection && {
        ...expanded(collection),
        href: resolve(collection.href),
        forms: collection.forms.map(withFinalTarget),
      },
    })),
    operations: operations.map(({ href, parameters, body, ...operation }) => ({
      ...operation,
      href: href && isRootRelative(href) ? hrefs.base + href : href,
      parameters: parameters.map((parameter) => ({ ...parameter, field: withFinalHrefs(parameter.field) })),
      body: body && withFinalFields(body),
    })),
    documents: documents.map((document) => ({ ...document, relations: document.relations.map(expanded) })),
    schemas,
  };
}

type Describer = (
  staticDescription: StaticDescription,
  heading: Heading,
  hrefs: Hrefs,
  curies: CurieTemplates,
) => FullApiDescription;

/** Every JSON-LD or HTML response reads the description, so it is kept until a request has another base URL. */
export function cachingDescriber(): Describer {
  const latest = new WeakMap<
    StaticDescription,
    { key: string; curies: CurieTemplates; api: FullApiDescription }
  >();
  return (staticDescription, heading, ofRequest, curies) => {
    const origin = ofRequest.absolute('/').slice(0, -1);
    const key = `${origin} ${ofRequest.base} ${heading.href} ${heading.entrypoint}`;
    const last = latest.get(staticDescription);
    if (last?.key === key && last.curies === curies) return last.api;
    const api = toDescription(
      staticDescription,
      heading,
      new Hrefs(heading.href, ofRequest.base, () => origin),
      curies,
    );
    latest.set(staticDescription, { key, curies, api });
    return api;
  };
}

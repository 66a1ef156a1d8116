import type { CollectionDescription, FormDescription, RelDescription, TypeDescription } from '../model/api';
import type { Form } from '../model/representation';
import { fieldsOf, NO_FIELDS, type Field } from '../schema/fields/fields';
import { splitUrl } from '../urls/query';
import { valueAt } from '../values/json';
import { Mistake } from '../values/mistake';
import { addressOf } from '../resources/address';
import type { Plan } from '../resources/plan';

/** Makes hrefs and rels final for one request. */
export interface Finisher {
  href(href: string): string;
  rel(rel: string): string;
}

export function typeNameOf({ spec }: Plan): string {
  if (spec.type === undefined) throw new Mistake('has no type. Give the definition one to document it.');
  return spec.type;
}

export function describeType(plan: Plan, finish: Finisher): TypeDescription {
  const { description, links = {}, forms = {} } = plan.spec;
  const rels = [...new Set([...Object.keys(links), ...plan.embeds.map(({ rel }) => rel)])];
  const describedForms = describeForms(forms, templateOf(links.self), finish);
  return {
    type: typeNameOf(plan),
    description,
    properties: describeState(plan, describedForms),
    rels: rels.map((rel): RelDescription => {
      const href = templateOf(links[rel]);
      const embeds = plan.embeds.find((embed) => embed.rel === rel)?.view.plan.spec.type;
      const title = valueAt(links, [rel, 'title']);
      return {
        rel,
        expandedRel: finish.rel(rel),
        title: typeof title === 'string' ? title : undefined,
        href: href && finish.href(href),
        embeds,
      };
    }),
    forms: describedForms,
    collection: describeCollection(plan, finish),
  };
}

const templateOf = (link: unknown) => addressOf(link)?.template;

type AnyForm = Pick<Form, 'method' | 'title' | 'schema'> & { target?: unknown };

function describeForms(forms: Readonly<Record<string, AnyForm>>, self: string | undefined, finish: Finisher) {
  return Object.entries(forms).map(([name, { method, title, schema, target }]): FormDescription => {
    const address = templateOf(target);
    const onSelf = target === undefined || (address !== undefined && address === self);
    return {
      name,
      method: method.toUpperCase(),
      title,
      onSelf,
      target: onSelf ? undefined : address && finish.href(address),
      ...(schema ? fieldsOf(schema) : NO_FIELDS),
    };
  });
}

/** A definition names its fields. Their types come from its schema, or else from the forms that edit it. */
function describeState({ spec, main }: Plan, forms: readonly FormDescription[]): Field[] {
  const editors = forms.filter(({ onSelf, method }) => onSelf && (method === 'PUT' || method === 'PATCH'));
  const creators = Object.values(spec.collection?.forms ?? {}).filter(({ method }) => /^post$/i.test(method));
  const own = spec.schema ? fieldsOf(spec.schema).fields : [];
  const known = [
    ...own,
    ...creators.flatMap(({ schema }) => (schema ? fieldsOf(schema).fields : [])),
    ...editors.flatMap((form) => form.fields),
  ].filter((field) => !field.secret);
  const names = main.fields.declared?.map(({ key }) => key) ?? [...new Set(known.map(({ name }) => name))];
  return names
    .filter((name) => !main.fields.isOmitted(name))
    .map(
      (name) =>
        known.find((field) => field.name === name) ?? { name, path: [name], type: 'any', readOnly: true },
    );
}

function describeCollection(plan: Plan, finish: Finisher): CollectionDescription | undefined {
  if (!plan.collection) return undefined;
  const { forms = {}, type = `${typeNameOf(plan)}Collection` } = plan.collection.spec;
  const href = plan.collection.address.template;
  const rel = plan.collection.spec.rel ?? splitUrl(href).path.split('/').findLast(Boolean) ?? 'collection';
  return {
    type,
    rel,
    expandedRel: finish.rel(rel),
    href: finish.href(href),
    forms: describeForms(forms, href, finish),
  };
}

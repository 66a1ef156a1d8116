import type { CollectionDescription, FormDescription, RelDescription, TypeDescription } from '../model/api';
import { addressOf } from '../resources/address';
import { operationsOf } from '../resources/operations';
import type { Plan } from '../resources/plan';
import { fieldIn } from '../schema/fields/translated';
import { ownMember } from '../values/json';
import { collectionRelOf, collectionTypeOf, typeOf, type Entry } from './catalog';
import { formFields } from './forms';
import { titleOf } from './relations';
import type { Study } from './study';

export function describeType(entry: Entry, study: Study): Required<TypeDescription> {
  const { plan, name } = entry;
  const { description, links = {} } = plan.spec;
  const rels = new Set([...Object.keys(links), ...plan.embeds.map(({ rel }) => rel)]);
  return {
    name,
    type: typeOf(entry),
    description: description && study.translate(description),
    properties: study.stateOf(plan).map(({ field }) => fieldIn(field, study.translate)),
    rels: [...rels].map((rel) => describeRel(plan, rel, study)),
    forms: describeForms(plan, false, study),
    collection: describeCollection(entry, study),
  };
}

function describeRel(
  { spec, embeds }: Plan,
  rel: string,
  { destinations, translate }: Study,
): RelDescription {
  const link = ownMember(spec.links ?? {}, rel);
  const title = titleOf(link);
  const { entry, operation } = destinations.of(link)?.endpoint ?? {};
  return {
    rel,
    expandedRel: rel,
    title: title && translate(title),
    href: addressOf(link)?.template,
    embeds: embeds.find((embed) => embed.rel === rel)?.view.plan.spec.type,
    leadsTo: entry?.plan.spec.type && (operation?.ofCollection ? collectionTypeOf(entry) : typeOf(entry)),
  };
}

function describeForms(plan: Plan, ofCollection: boolean, { translate }: Study): FormDescription[] {
  return operationsOf(plan).flatMap((operation) => {
    const { form, method, address, isOnOwner, isImplied } = operation;
    if (!form || isImplied || operation.ofCollection !== ofCollection) return [];
    const { fields, flatFields } = formFields(form.spec.schema, form.spec.choices, translate);
    const title = form.spec.title && translate(form.spec.title);
    const target = isOnOwner ? undefined : address?.template;
    return { name: form.name, method, title, onSelf: isOnOwner, target, fields, flatFields };
  });
}

function describeCollection(entry: Entry, study: Study): CollectionDescription | undefined {
  const { plan } = entry;
  if (!plan.collection) return undefined;
  const rel = collectionRelOf(entry);
  return {
    type: collectionTypeOf(entry),
    rel,
    expandedRel: rel,
    href: plan.collection.address.template,
    forms: describeForms(plan, true, study),
  };
}

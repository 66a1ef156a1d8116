import type { CollectionDescription, FormDescription, RelDescription, TypeDescription } from '../model/api';
import { addressOf } from '../resources/address';
import { operationsOf } from '../resources/operations';
import type { CompiledDefinition } from '../resources/compiled-definition';
import { fieldIn } from '../schema/fields/translated';
import { ownMember } from '../values/json';
import { collectionRelOf, collectionTypeOf, typeOf, type Entry } from './catalog';
import { fieldsOfForm } from './forms';
import { storedLinkOf, titleOf } from './relations';
import type { DescriptionContext } from './context';

export function describeType(entry: Entry, context: DescriptionContext): Required<TypeDescription> {
  const { definition, name } = entry;
  const { description, links = {} } = definition.spec;
  const rels = new Set([...Object.keys(links), ...definition.embeds.map(({ rel }) => rel)]);
  return {
    name,
    type: typeOf(entry),
    description: description && context.translate(description),
    properties: context.stateOf(definition).map(({ field }) => fieldIn(field, context.translate)),
    rels: [...rels].map((rel) => describeRel(definition, rel, context)),
    forms: describeForms(definition, false, context),
    collection: describeCollection(entry, context),
  };
}

function describeRel(
  { spec, embeds }: CompiledDefinition,
  rel: string,
  { destinations, translate }: DescriptionContext,
): RelDescription {
  const embed = embeds.find((one) => one.rel === rel);
  const link = ownMember(spec.links ?? {}, rel) ?? (embed && storedLinkOf(embed));
  const title = titleOf(link);
  const { entry, operation } = destinations.of(link)?.pathOperation ?? {};
  return {
    rel,
    expandedRel: rel,
    title: title && translate(title),
    href: addressOf(link)?.template,
    embeds: embed?.view.definition.spec.type,
    leadsTo:
      entry?.definition.spec.type && (operation?.ofCollection ? collectionTypeOf(entry) : typeOf(entry)),
  };
}

function describeForms(
  definition: CompiledDefinition,
  ofCollection: boolean,
  { translate }: DescriptionContext,
): FormDescription[] {
  return operationsOf(definition).flatMap((operation) => {
    const { form, method, address, isOnOwner, isImplied } = operation;
    if (!form || isImplied || operation.ofCollection !== ofCollection) return [];
    const { fields, flatFields } = fieldsOfForm(definition, form, translate);
    const title = form.spec.title && translate(form.spec.title);
    const target = isOnOwner ? undefined : address?.template;
    return { name: form.name, method, title, onSelf: isOnOwner, target, fields, flatFields };
  });
}

function describeCollection(entry: Entry, context: DescriptionContext): CollectionDescription | undefined {
  const { definition } = entry;
  if (!definition.collection) return undefined;
  const rel = collectionRelOf(entry);
  const { title } = definition.collection.spec;
  return {
    type: collectionTypeOf(entry),
    title: title && context.translate(title),
    rel,
    expandedRel: rel,
    href: definition.collection.address.template,
    forms: describeForms(definition, true, context),
  };
}

import type { LabelSource } from '../model/labels';
import type { Labels } from '../model/resource';
import { fieldsOf, type Field } from '../schema/fields/fields';
import { fieldIn } from '../schema/fields/translated';
import type { Schema } from '../schema/schema';
import { shapeOf } from '../schema/shape/shape';
import { bindingOf } from '../urls/route-binding';
import { ownMember, valueAt } from '../values/json';
import { memoByObject, memoByText } from '../values/memo';
import { humanize } from '../words/humanize';
import type { Translate } from '../words/phrase';
import { addressOf } from './address';
import type { FieldMap } from './field-map';
import type { AnySpec } from './spec';

/** The labels of one view of a definition. `undefined` if the definition has no titles, so that its rows carry none. */
export function viewLabels(spec: AnySpec, view: FieldMap, main = view): LabelSource | undefined {
  const title = typeof spec.title === 'string' ? spec.title : undefined;
  const type = spec.schema && shapeOf(spec.schema).text('title');
  const described = describingSchemas(spec).flatMap((schema) => fieldsOf(schema).fields);
  const titlesAnEmbed = Object.keys(spec.embedded ?? {}).some((rel) => relTitle(spec, rel, described));
  if (!title && !type && !titlesAnEmbed && !described.some(hasTitles)) return undefined;

  const fieldOf = (key: string): Field | undefined => {
    const shown = view.declared?.find((field) => field.key === key);
    // A view may rename a field, and a schema may use the state's name for it or the row's.
    const original = shown && main.declared?.find(({ source }) => source === shown.source);
    const names = [original?.key, key, shown?.name, shown?.source];
    const found = names.flatMap((name) => described.filter((field) => field.name === name));
    const field = found.find(hasTitles) ?? found[0];
    return field && { ...field, name: key, path: [key] };
  };

  const labelsIn = memoByObject((translate: Translate): Labels => ({
    type: type && translate(type),
    field: memoByText((key) => {
      const field = fieldOf(key);
      return field && fieldIn(field, translate);
    }),
    title: memoByText((name) => {
      const isRel = Object.hasOwn(spec.links ?? {}, name) || Object.hasOwn(spec.embedded ?? {}, name);
      const text = isRel ? relTitle(spec, name, described) : titleIn(described, name);
      return text && translate(text);
    }),
  }));
  return { title, labelsIn };
}

/** The labels of a collection's page. Without a title or a type, `/line-items` is headed "Line items". */
export const collectionLabels = memoByObject((spec: NonNullable<AnySpec['collection']>): LabelSource => {
  const name = spec.rel ?? /([\w-]+)\/?$/.exec(addressOf(spec.href)?.template ?? '')?.[1];
  const type = spec.type ?? (name && humanize(name));
  const labels: Labels = { type, field: () => undefined, title: () => undefined };
  return { title: spec.title, labelsIn: () => labels };
});

/** The schema of the state, then those of the forms that edit or create it. */
function describingSchemas({ schema, forms = {}, collection }: AnySpec): Schema[] {
  const edits = Object.values(forms).filter(({ method }) => /^(?:PUT|PATCH)$/i.test(method));
  const creates = Object.values(collection?.forms ?? {}).filter(({ method }) => /^POST$/i.test(method));
  return [{ schema }, ...edits, ...creates].flatMap((owner) => owner.schema ?? []);
}

function hasTitles({ label, choices, item, fields }: Field): boolean {
  return Boolean(label ?? (choices?.some((one) => one.label) || (item ? [item] : fields)?.some(hasTitles)));
}

const titleIn = (fields: readonly Field[], name: unknown) =>
  fields.find((field) => field.name === name && field.label)?.label;

/**
 * The title of the embed or of the constant link. Failing that, the title of the state's field of the same name, or of
 * the field that holds the related id: the rel `customer` is titled as `customerId` is.
 */
function relTitle({ links = {}, embedded = {}, schema }: AnySpec, rel: string, described: readonly Field[]) {
  const [link, embed] = [ownMember(links, rel), ownMember(embedded, rel)];
  const own = valueAt(embed, ['title']) ?? valueAt(link, ['title']);
  if (typeof own === 'string') return own;
  const ownId = bindingOf(links.self)?.properties ?? [];
  const lastParameter = bindingOf(link)?.properties.at(-1) ?? '';
  const key = valueAt(embed, ['key']) ?? (ownId.includes(lastParameter) ? undefined : lastParameter);
  return titleIn(schema ? fieldsOf(schema).fields : [], rel) ?? titleIn(described, key);
}

import { chosenFields } from '../model/choices';
import type { Form } from '../model/representation';
import { isQueryMethod } from '../model/resource';
import { shapeOf } from '../schema/shape/shape';
import { put } from '../values/json';
import { memoByObject } from '../values/memo';
import type { CompiledForm } from './compiled-form';
import type { FieldMap } from './field-map';
import type { RowContext } from './rows';
import type { StoredRelation } from './stored-relation';

/** What is needed of a related collection to offer its members as choices. */
interface RelatedCollection {
  readonly view: { readonly fields: FieldMap };
  readonly spec: { readonly search?: readonly string[] | undefined };
}

export interface KeyRelation {
  readonly relation: StoredRelation;
  /** The names that a form may have for the key: the row's and the state's. */
  readonly names: readonly string[];
  readonly collection: () => RelatedCollection | undefined;
}

const USUAL_LABELS = ['name', 'title', 'label'];

/** The form, with the related collection as the choices of each field that holds a key and has none of its own. */
export function withRelationChoices(form: CompiledForm, relations: readonly KeyRelation[]): CompiledForm {
  const { schema, choices: own = {}, method } = form.spec;
  if (!schema || isQueryMethod(method.toUpperCase())) return form;
  const { properties } = shapeOf(schema);
  const canChoose = (name: string) => {
    const field = properties.get(name);
    const types = field?.types.includes('array') ? field.items.types : field?.types;
    return (
      field?.readOnly === false && !field.choices && !types?.includes('object') && !Object.hasOwn(own, name)
    );
  };
  const fields = relations.flatMap((key) => key.names.filter(canChoose).map((name) => ({ name, key })));
  if (!fields.length) return form;
  const chosen = [...form.chosen, ...fields.map(({ name }) => name)];
  chosenFields(schema, chosen);
  return {
    ...form,
    chosen,
    choices(row) {
      const choices: NonNullable<Form['choices']> = { ...form.choices?.(row) };
      for (const { name, key } of fields) {
        const offer = relatedChoices(key, row);
        if (offer) put(choices, name, offer);
      }
      return choices;
    },
  };
}

/** The related collection as a field's choices. `undefined` where there is none, or its members do not show their id. */
export function relatedChoices(key: KeyRelation, row: RowContext) {
  const { value, label, query } = keysOf(key);
  const href = value !== undefined && key.relation.collectionHref(row);
  return href ? { href: href + query, value, label: label ?? value } : undefined;
}

/** The keys of a member's state that a client submits and shows. It can choose only where the id is in the state. */
const keysOf = memoByObject(({ relation, collection }: KeyRelation) => {
  const { view, spec } = collection() ?? {};
  const search = spec?.search ?? [];
  const keys = view?.fields.declared?.map(({ key }) => key) ?? search;
  const label = [...USUAL_LABELS, ...search].find((name) => keys.includes(name));
  return { value: view?.fields.keyFor(relation.relatedProperty), label, query: search.length ? '{?q}' : '' };
});

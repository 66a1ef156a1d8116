import { queryFormOf } from '../../model/forms';
import {
  FORM_ENCODED,
  MULTIPART,
  type Link,
  type Relation,
  type Resource,
  type ResourceForm,
} from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import type { Choice } from '../../schema/shape/shape';
import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { inputText, inputType, selection } from '../shared/inputs';
import type { JsonWriter } from '../shared/json-writer';
import { prepareKeys, prepareStart } from '../shared/prepared';
import { freeName, linksBesideForms } from '../shared/relations';

const KEY = prepareKeys(
  'actions',
  'name',
  'title',
  'method',
  'href',
  'type',
  'fields',
  'value',
  'checked',
  'selected',
);

const isTemplated = (link: Link) => link.templated;
const hasTemplate = ({ items }: Relation<Link>) => items.some(isTemplated);

/** The forms, then a GET action for each query template. */
export function writeActions(out: JsonWriter, resource: Resource): void {
  const { forms, links } = resource;
  if (!forms.length && !links.some(hasTemplate)) return;
  const names = forms.map((form) => form.name);
  out.add(KEY.actions).openArray();
  for (const form of forms) writeAction(out, form, form.name);
  for (const { expandedRel, items } of linksBesideForms(resource)) {
    for (const link of items) {
      const form = link.templated && queryFormOf(expandedRel, link);
      if (!form) continue;
      const name = freeName(expandedRel, (one) => names.includes(one));
      names.push(name);
      writeAction(out, form, name);
    }
  }
  out.closeArray();
}

function writeAction(out: JsonWriter, form: ResourceForm, name: string): void {
  const { title, method, target, contentType } = form;
  out.openObject();
  out.add(KEY.name).string(name);
  if (title !== undefined) out.add(KEY.title).string(title);
  out.add(KEY.method).string(method);
  out.add(KEY.href).string(target);
  if (contentType !== FORM_ENCODED) out.add(KEY.type).string(contentType);
  out.add(KEY.fields).openArray();
  for (const field of form.flatFields) {
    out.add(fieldStart(field));
    writeValue(out, field, form.prefill(field), contentType === FORM_ENCODED || contentType === MULTIPART);
    out.closeObject();
  }
  out.closeArray();
  out.closeObject();
}

function writeValue(out: JsonWriter, field: Field, prefilled: Json | undefined, isHtmlForm: boolean): void {
  const choices = choicesOf(field);
  if (choices) {
    const selected = selection(prefilled);
    out.add(KEY.value).openArray();
    for (const choice of choices) {
      out.add(choiceStart(choice));
      if (selected.includes(String(choice.value))) out.add(KEY.selected).value(true);
      out.closeObject();
    }
    out.closeArray();
    return;
  }
  const isCheckbox = field.type === 'boolean';
  if (isCheckbox && prefilled !== undefined) out.add(KEY.checked).value(prefilled === true);
  // Siren's clients read any value of a checkbox as ticked, even "false", so an unticked one has none.
  const value = isCheckbox && prefilled !== true ? undefined : prefilled;
  // A client writes a form-encoded or multipart field that has no value as the text "undefined".
  if (value !== undefined || isHtmlForm) out.add(KEY.value).value(toValue(value ?? ''));
}

const toValue = (value: Json) => (typeof value === 'number' ? value : inputText(value));

/** A fixed parameter with several values can only be drawn as ticked boxes. */
const choicesOf = (field: Field): readonly Choice[] | undefined =>
  field.hidden && field.type === 'array'
    ? selection(field.default).map((value) => ({ value }))
    : field.choices;

const choiceStart = memoByObject(({ value, label }: Choice) =>
  prepareStart({ value: toValue(value), title: label }),
);

/** Siren defines no constraints. These extra members have the names of HTML's, as its clients expect. */
const fieldStart = memoByObject((field: Field) => {
  const { name, label: title, min, max, step, minLength, maxLength, pattern } = field;
  const flags = { required: field.required || undefined, readOnly: field.readOnly || undefined };
  return prepareStart({
    name,
    type: typeOf(field),
    title,
    ...flags,
    min,
    max,
    step,
    minLength,
    maxLength,
    pattern,
    accept: field.file?.mediaTypes?.join(),
    multiple: field.file && field.type === 'array' ? true : undefined,
  });
});

function typeOf(field: Field): string {
  if (choicesOf(field)) return field.type === 'array' ? 'checkbox' : 'radio';
  if (field.type === 'boolean') return 'checkbox';
  if (field.format === 'date-time') return 'datetime';
  return inputType(field).replace('textarea', 'text');
}

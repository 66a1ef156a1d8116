import { isQueryMethod, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { isList, type Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { inputText, inputType, selection } from '../shared/inputs';
import type { JsonWriter } from '../shared/json-writer';
import { keyOf, prepareKeys, prepareStart, type Prepared } from '../shared/prepared';
import { yesOrNo } from '../../schema/fields/translated';

const KEY = prepareKeys(
  '_templates',
  'method',
  'target',
  'title',
  'contentType',
  'properties',
  'value',
  'selectedValues',
);

export function writeTemplates(out: JsonWriter, forms: readonly ResourceForm[]): void {
  out.add(KEY._templates).openObject();
  for (const form of forms) {
    const { name, method, target, title, contentType } = form;
    out.add(keyOf(name)).openObject();
    out.add(KEY.method).string(method);
    out.add(KEY.target).string(target);
    if (title !== undefined) out.add(KEY.title).string(title);
    if (contentType !== 'application/json' && !isQueryMethod(method)) {
      out.add(KEY.contentType).string(contentType);
    }
    out.add(KEY.properties).openArray();
    for (const field of form.flatFields) writeProperty(out, field, form.prefill(field));
    out.closeArray();
    out.closeObject();
  }
  out.closeObject();
}

function writeProperty(out: JsonWriter, field: Field, value: Json | undefined): void {
  if (field.hidden && isList(value)) {
    const values = selection(value);
    out.value({ name: field.name, readOnly: true, options: { inline: values, selectedValues: values } });
    return;
  }
  out.add(propertyStart(field));
  if (field.choiceSource ?? choicesOf(field)) {
    if (value !== undefined) out.add(KEY.selectedValues).value(selection(value));
    out.closeObject();
  } else if (value !== undefined) {
    out.add(KEY.value).string(inputText(value));
  }
  out.closeObject();
}

/** HAL-FORMS has no checkbox, and clients that accept one read the value "false" as ticked. */
const choicesOf = (field: Field) => field.choices ?? (field.type === 'boolean' ? yesOrNo(field) : undefined);

/** The JSON text of a property up to its value. It depends only on the schema, so it is encoded once for each field. */
const propertyStart = memoByObject((field: Field): Prepared => {
  const options = toOptions(field);
  const common = {
    name: field.name,
    prompt: field.label,
    required: field.required || undefined,
    readOnly: field.readOnly || undefined,
  };
  // A choice gets no type, because Ketting ignores the options of a number.
  if (options) return prepareStart({ ...common, options: { ...options, ...countsOf(field) } }, 2);
  const { min, max, step, minLength, maxLength, pattern: regex, description: placeholder } = field;
  return prepareStart({
    ...common,
    type: inputType(field),
    placeholder,
    min,
    max,
    step,
    minLength,
    maxLength,
    regex,
  });
});

function toOptions(field: Field): object | undefined {
  if (field.choiceSource) {
    const { href, templated, type, value, label } = field.choiceSource;
    return { link: { href, templated: templated || undefined, type }, valueField: value, promptField: label };
  }
  const choices = choicesOf(field);
  if (!choices) return undefined;
  const inline = choices.some(({ label }) => label !== undefined)
    ? choices.map(({ value, label }) => ({ prompt: label ?? String(value), value: String(value) }))
    : choices.map(({ value }) => String(value));
  return { inline };
}

function countsOf({ type, required, minItems, maxItems }: Field): object {
  return type === 'array' ? { minItems, maxItems } : { minItems: required ? 1 : undefined, maxItems: 1 };
}

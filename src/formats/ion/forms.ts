import { isQueryMethod, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { isList, jsonType, type Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import type { JsonWriter } from '../shared/json-writer';
import { prepareKeys, prepareStart } from '../shared/prepared';
import { escapeValue } from './state';

const FORM_RELS = new Map([
  ['GET', 'query-form'],
  ['POST', 'create-form'],
  ['PUT', 'edit-form'],
  ['PATCH', 'edit-form'],
]);

const TYPE_BY_FORMAT = new Map([
  ['email', 'email'],
  ['uri', 'url'],
  ['url', 'url'],
  ['iri', 'iri'],
  ['date', 'date'],
  ['date-time', 'datetime'],
  ['time', 'time'],
  ['duration', 'duration'],
]);

const KEY = prepareKeys('href', 'rel', 'method', 'title', 'accepts', 'value', 'form', 'type');

export function writeForm(out: JsonWriter, form: ResourceForm, rels: readonly string[]): void {
  const { method, target, title, contentType } = form;
  const isQuery = isQueryMethod(method);
  // A query string cannot hold nested objects, so a GET form has dotted names.
  const fields = isQuery ? form.flatFields : form.fields;
  out.openObject().add(KEY.href).string(target);
  out.add(KEY.method).string(method);
  if (title !== undefined) out.add(KEY.title).string(title);
  if (!isQuery && contentType !== 'application/json') out.add(KEY.accepts).value([contentType]);
  // An Ion form must have a field, so an action with none is a link with a method.
  if (fields.length) {
    out
      .add(KEY.rel)
      .openArray()
      .string(FORM_RELS.get(method) ?? 'form');
    for (const rel of rels) out.string(rel);
    out.closeArray();
    writeFields(out, fields, form);
  }
  out.closeObject();
}

function writeFields(out: JsonWriter, fields: readonly Field[], form: ResourceForm): void {
  out.add(KEY.value).openArray();
  for (const field of fields) {
    const value = field.fields ? undefined : form.prefill(field);
    out.add(fieldStart(field)).add(KEY.type).string(typeOf(field, value));
    if (value !== undefined && fits(value, field)) out.add(KEY.value).value(escapeValue(value) as Json);
    if (field.fields) {
      writeFields(out.add(KEY.form).openObject(), field.fields, form);
      out.closeObject();
    }
    out.closeObject();
  }
  out.closeArray();
}

const fieldStart = memoByObject((field: Field) => prepareStart(describe(field)));

/** The members of a field that depend on its schema, and not on its value. */
function describe(field: Field): object {
  const { item, choices } = field;
  return {
    name: field.name,
    label: field.label,
    desc: field.description,
    required: field.required || undefined,
    secret: field.secret || undefined,
    mutable: field.readOnly ? false : undefined,
    visible: field.hidden ? false : undefined,
    min: field.min,
    max: field.max,
    minlength: field.minLength,
    maxlength: field.maxLength,
    pattern: field.pattern,
    minsize: field.minItems,
    maxsize: field.maxItems,
    etype: item && item.type !== 'any' ? typeOf(item) : undefined,
    eform: item?.fields && elementForm(item.fields),
    options: choices && { value: choices.map(({ value, label }) => ({ value, label })) },
  };
}

function elementForm(fields: readonly Field[]): object {
  return {
    value: fields.map((field) => ({
      ...describe(field),
      type: typeOf(field),
      form: field.fields && elementForm(field.fields),
    })),
  };
}

function typeOf(field: Field, value?: Json): string {
  switch (field.type) {
    case 'any':
      return value === undefined ? 'string' : jsonType(value);
    case 'array':
      return field.uniqueItems ? 'set' : 'array';
    case 'string':
      if (field.file) return 'file';
      // Ion allows a pattern on plain strings, but not on an email or a URL.
      return (field.pattern === undefined && TYPE_BY_FORMAT.get(field.format ?? '')) || 'string';
    default:
      return field.type;
  }
}

/** Ion demands that a field's value be of its type and among its options. */
function fits(value: Json, { type, choices }: Field): boolean {
  const isChoice = (one: unknown) => !choices || choices.some((choice) => choice.value === one);
  if (type === 'array') return isList(value) && value.every(isChoice);
  if (type === 'integer') return Number.isInteger(value) && isChoice(value);
  return (type === 'any' || type === jsonType(value)) && isChoice(value);
}

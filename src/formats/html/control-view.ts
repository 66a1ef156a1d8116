import type { Field } from '../../schema/fields/fields';
import type { FileRules } from '../../schema/shape/file';
import type { Choice } from '../../schema/shape/shape';
import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { inputText, inputType, selection } from '../shared/inputs';
import { attributes, flat, humanize, isSafeHref, markup, type Content, type Markup } from './markup';
import type { Words } from './words';

const HINTS = new Map([
  ['date-time', '2030-01-31T09:30:00Z'],
  ['time', '09:30:00Z'],
]);

const MAX_VISIBLE_CHOICES = 7;

/** What the script needs in order to build a body. */
export const dataOf = memoByObject((field: Field) => {
  const { name, path, item, type, nullable, required, secret, readOnly } = field;
  // Left out, such a field would be refused, or would turn from null into its default.
  const sendsNull = nullable && !secret && !readOnly && (required || (field.default ?? null) !== null);
  const data = { 'data-path': JSON.stringify(path), 'data-type': item?.type ?? type, 'data-null': sendsNull };
  return flat(attributes({ name, ...data }));
});

export const labelOf = (field: Field): string => field.label ?? humanize(field.name);

export const helpOf = ({ description }: Field): Content =>
  description !== undefined && markup`<small>${description}</small>`;

/** A required field may still be null, or an empty list, which every control but JSON text sends by itself. */
export function mustBeFilled({
  required,
  nullable,
  type,
  minItems,
  choices,
  choiceSource,
  file,
  item,
}: Field): boolean {
  const sendsEmpty = type === 'array' && (choices ?? choiceSource ?? file ?? item?.fields) !== undefined;
  return Boolean(required && !nullable && (minItems || !sendsEmpty));
}

/** Whether a list with no items is sent as one. */
export const alwaysSends = ({ required, nullable }: Field, value: Json | undefined): boolean =>
  value !== undefined || Boolean(required && !nullable);

/** One field as one labelled control. */
export function controlView(field: Field, value: Json | undefined, words: Words, isQuery = false): Content {
  const { name, choiceSource } = field;
  if (field.hidden) {
    return selection(value).map((one) => markup`<input type="hidden" name="${name}" value="${one}">`);
  }
  // An unticked box cannot say "either" in a search, or null, so there a boolean is a choice.
  const hasThreeStates = field.type === 'boolean' && (isQuery || field.nullable);
  const choices = field.choices ?? (hasThreeStates ? yesOrNo(words) : undefined);
  if (!choices && field.type === 'boolean') return checkboxView(field, value);
  const control = field.file
    ? fileView(field, field.file)
    : choices
      ? selectView(field, choices, value)
      : inputView(field, value, words);
  const labelled = markup`<label><span${attributes({ class: mustBeFilled(field) && 'required' })}>${labelOf(field)}</span>${control}${helpOf(field)}</label>`;
  return choiceSource && isSafeHref(choiceSource.href)
    ? markup`<div class="picker" data-source="${JSON.stringify(choiceSource)}">${labelled}</div>`
    : labelled;
}

const yesOrNo = ({ yes, no }: Words): Choice[] => [
  { value: true, label: yes },
  { value: false, label: no },
];

function checkboxView(field: Field, value: Json | undefined): Markup {
  const state = attributes({
    checked: value === true,
    disabled: field.readOnly,
    'data-always': field.required || value !== undefined,
  });
  return markup`<label class="check"><input type="checkbox" value="true"${dataOf(field)}${state}><span>${labelOf(field)}</span>${helpOf(field)}</label>`;
}

function fileView(field: Field, { mediaTypes, maxSize }: FileRules): Markup {
  const multiple = field.type === 'array';
  const state = attributes({
    multiple,
    accept: mediaTypes?.join(),
    required: mustBeFilled(field),
    disabled: field.readOnly,
    'data-always': multiple && alwaysSends(field, undefined),
    'data-max-size': maxSize,
  });
  return markup`<input type="file"${dataOf(field)}${state}>`;
}

function selectView(field: Field, choices: readonly Choice[], value: Json | undefined): Markup {
  const selected = selection(value);
  const multiple = field.type === 'array';
  const options = choices.map(({ value, label }) => {
    const text = String(value);
    return markup`<option${attributes({ value: text, selected: selected.includes(text) })}>${label ?? text}</option>`;
  });
  const state = attributes({
    multiple,
    size: multiple && Math.min(Math.max(choices.length, 2), MAX_VISIBLE_CHOICES),
    required: mustBeFilled(field),
    disabled: field.readOnly,
    'data-always': multiple && alwaysSends(field, value),
  });
  return markup`<select${dataOf(field)}${state}>${!multiple && markup`<option value=""></option>`}${options}</select>`;
}

function inputView(field: Field, value: Json | undefined, words: Words): Markup {
  const text = value === undefined ? undefined : inputText(value);
  // A one-line input would silently drop the line breaks of its value.
  const type = text?.includes('\n') ? 'textarea' : inputType(field);
  // A field of any type, such as a JSON column, would otherwise come back as the text of its value.
  const holdsJson = field.type === 'any' && typeof value === 'object' && value !== null;
  const isJson = holdsJson || field.type === 'array' || field.type === 'object';
  const common = attributes({
    required: mustBeFilled(field),
    readonly: field.readOnly,
    minlength: field.minLength,
    maxlength: field.maxLength,
    placeholder:
      isJson && !holdsJson
        ? words[field.type === 'array' ? 'jsonArray' : 'jsonObject']
        : HINTS.get(field.format ?? ''),
    'data-json': isJson,
    'data-always': field.choiceSource && isJson && alwaysSends(field, value),
  });
  // HTML drops one line break after the start tag, so one is given to it.
  if (type === 'textarea') return markup`<textarea${dataOf(field)}${common}>\n${text}</textarea>`;
  const { min, max, pattern } = field;
  const step = type === 'number' && (field.step ?? 'any');
  return markup`<input${dataOf(field)}${common}${attributes({ type, value: text, min, max, step, pattern })}>`;
}

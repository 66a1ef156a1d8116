import type { Field } from '../../schema/fields/fields';
import type { FileRules } from '../../schema/shape/file';
import type { Choice } from '../../schema/shape/shape';
import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { humanize } from '../../words/humanize';
import { inputText, inputType, selection } from '../shared/inputs';
import { attributes, flat, isSafeHref, markup, type Content, type Markup } from './markup';
import type { Words } from './words';

const HINTS = new Map([
  ['date-time', '2030-01-31T09:30:00Z'],
  ['time', '09:30:00Z'],
]);

const MAX_VISIBLE_CHOICES = 7;

/** A control's `name`, and the data attributes from which the script builds a request's body. */
export const dataOf = memoByObject((field: Field) => {
  const { name, path, item, type, nullable, required, secret, readOnly } = field;
  // An empty control is sent as null where leaving it out would fail `required`, or would bring in the default.
  const sendsNull = nullable && !secret && !readOnly && (required || (field.default ?? null) !== null);
  const data = { 'data-path': JSON.stringify(path), 'data-type': item?.type ?? type, 'data-null': sendsNull };
  return flat(attributes({ name, ...data }));
});

export const labelOf = (field: Field): string => field.label ?? humanize(field.name);

export const helpOf = ({ description }: Field): Content =>
  description !== undefined && markup`<small>${description}</small>`;

/**
 * Whether the browser should refuse an empty control. It should not for a required field that may be null, nor for a
 * list whose control sends `[]` when it is empty, as all but the JSON text area do.
 */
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

/** Whether a list with no items is sent as `[]`, and not left out. */
export const alwaysSends = ({ required, nullable }: Field, value: Json | undefined): boolean =>
  value !== undefined || Boolean(required && !nullable);

export interface ControlOptions {
  /** Whether the control is in a GET form. */
  readonly isQuery?: boolean;
  /** Why the server refused the value. */
  readonly error?: string | undefined;
}

export const errorView = (error: string | undefined): Content =>
  error !== undefined && markup`<small class="error">${error}</small>`;

export const hiddenInput = (name: string, value: string): Markup =>
  markup`<input type="hidden" name="${name}" value="${value}">`;

/** One field as one labelled control. */
export function controlView(
  field: Field,
  value: Json | undefined,
  words: Words,
  options: ControlOptions = {},
): Content {
  const { isQuery, error } = options;
  const { name, choiceSource } = field;
  if (field.hidden) return selection(value).map((one) => hiddenInput(name, one));
  // A checkbox has two states. A boolean that may also be null, "either" in a search or unknown as a secret needs a select.
  const hasThreeStates = field.type === 'boolean' && (isQuery || field.nullable || field.secret);
  const choices = field.choices ?? (hasThreeStates ? yesOrNo(words) : undefined);
  if (!choices && field.type === 'boolean') return checkboxView(field, value, error);
  const control = field.file
    ? fileView(field, field.file, error)
    : choices
      ? selectView(field, choices, value, words, options)
      : inputView(field, value, words, options);
  const labelled = markup`<label><span${attributes({ class: mustBeFilled(field) && 'required' })}>${labelOf(field)}</span>${control}${helpOf(field)}${errorView(error)}</label>`;
  return choiceSource && isSafeHref(choiceSource.href)
    ? markup`<div class="picker" data-source="${JSON.stringify(choiceSource)}">${labelled}</div>`
    : labelled;
}

const invalidIf = (error: string | undefined) => error !== undefined && 'true';

const yesOrNo = ({ yes, no }: Words): Choice[] => [
  { value: true, label: yes },
  { value: false, label: no },
];

function checkboxView(field: Field, value: Json | undefined, error: string | undefined): Markup {
  const state = attributes({
    checked: value === true,
    disabled: field.readOnly,
    'data-always': field.required || value !== undefined,
    'aria-invalid': invalidIf(error),
  });
  return markup`<label class="check"><input type="checkbox" value="true"${dataOf(field)}${state}><span>${labelOf(field)}</span>${helpOf(field)}${errorView(error)}</label>`;
}

function fileView(field: Field, { mediaTypes, maxSize }: FileRules, error: string | undefined): Markup {
  const multiple = field.type === 'array';
  const state = attributes({
    multiple,
    accept: mediaTypes?.join(),
    required: mustBeFilled(field),
    disabled: field.readOnly,
    'data-always': multiple && alwaysSends(field, undefined),
    'data-max-size': maxSize,
    'aria-invalid': invalidIf(error),
  });
  return markup`<input type="file"${dataOf(field)}${state}>`;
}

function selectView(
  field: Field,
  choices: readonly Choice[],
  value: Json | undefined,
  words: Words,
  { isQuery, error }: ControlOptions,
): Markup {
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
    'aria-invalid': invalidIf(error),
  });
  const blank =
    isQuery && !field.required && field.default === undefined && field.name !== 'sort' && words.any;
  return markup`<select${dataOf(field)}${state}>${!multiple && markup`<option value="">${blank}</option>`}${options}</select>`;
}

function inputView(field: Field, value: Json | undefined, words: Words, options: ControlOptions): Markup {
  const text = value === undefined ? undefined : inputText(value);
  const type = controlType(field, text, options);
  // An object in an untyped field, such as a JSON column, must be sent back as JSON and not as a string.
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
    'aria-invalid': invalidIf(options.error),
  });
  // HTML drops a line break that follows `<textarea>`. Adding one keeps that of a value which starts with one.
  if (type === 'textarea') return markup`<textarea${dataOf(field)}${common}>\n${text}</textarea>`;
  const { min, max, pattern } = field;
  const step = type === 'number' && (field.step ?? 'any');
  return markup`<input${dataOf(field)}${common}${attributes({ type, value: text, min, max, step, pattern })}>`;
}

function controlType(field: Field, text: string | undefined, { isQuery, error }: ControlOptions): string {
  // A one-line input would silently drop the line breaks of its value.
  if (text?.includes('\n')) return 'textarea';
  const type = inputType(field);
  // A number or date input hides a value such as "abc", and the user must see what was refused.
  if (error !== undefined && text && (type === 'number' ? Number.isNaN(Number(text)) : type === 'date')) {
    return 'text';
  }
  return isQuery && type === 'text' && field.name === 'q' ? 'search' : type;
}

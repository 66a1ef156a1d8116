import type { Field } from '../../schema/fields/fields';
import { isList, isRecord, ownMember, type Json, type JsonObject } from '../../values/json';
import { humanize } from '../../words/humanize';
import { markup, type Content, type Markup } from './markup';
import type { Words } from './words';

/** Gives the field that describes a key of some state, if there is one. */
export type FieldLookup = (key: string) => Field | undefined;

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)(?::00|(:\d\d))(?:\.\d+)?(?:Z|([+-]\d\d:\d\d))$/;

const MAX_TAG_LENGTH = 24;
const MAX_GRID_COLUMNS = 8;

export function stateView(state: JsonObject, fieldOf: FieldLookup, words: Words): Content {
  const rows: Markup[] = [];
  for (const key in state) {
    const field = fieldOf(key);
    const value = valueView(state[key] ?? null, field, words);
    rows.push(markup`<dt title="${key}">${field?.label ?? humanize(key)}</dt><dd>${value}</dd>`);
  }
  return rows.length > 0 && markup`<dl>${rows}</dl>`;
}

/** A value on one line, for a table cell. A choice is shown by its label. */
export function summaryOf(value: Json | undefined, field: Field | undefined, words: Words): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'object') {
    const fieldOf = isList(value) ? () => field?.item : membersOf(field);
    const parts = Object.entries(value).map(([key, member]) => summaryOf(member, fieldOf(key), words));
    return parts.filter(Boolean).join(', ');
  }
  const label = field?.choices?.find((choice) => choice.value === value)?.label;
  if (label) return label;
  if (typeof value === 'boolean') return value ? words.yes : words.no;
  return typeof value === 'string' ? readable(value, field) : String(value);
}

/** A date-time as `2030-01-31 09:30 UTC`, with its seconds if it has any. Other text stays as it is. */
function readable(text: string, field: Field | undefined): string {
  if (text[10] !== 'T') return text;
  // A database driver gives a date as midnight in UTC.
  if (field?.format === 'date' && text.endsWith('T00:00:00.000Z')) return text.slice(0, 10);
  return text.replace(TIMESTAMP, '$1 $2$3 UTC$4');
}

const membersOf =
  (field: Field | undefined): FieldLookup =>
  (key) =>
    field?.fields?.find(({ name }) => name === key);

function valueView(value: Json, field: Field | undefined, words: Words): Content {
  if (value === null) return markup`<span class="quiet" title="null">&ndash;</span>`;
  if (typeof value !== 'object') {
    const text = summaryOf(value, field, words);
    const isTime = typeof value === 'string' && text !== value && TIMESTAMP.test(value);
    return isTime ? markup`<time datetime="${value}" title="${value}">${text}</time>` : text;
  }
  if (!isList(value)) {
    return stateView(value, membersOf(field), words) || markup`<span class="quiet">{}</span>`;
  }
  if (!value.length) return markup`<span class="quiet">[]</span>`;
  const keys = gridColumns(value);
  if (keys) return gridView(value as readonly JsonObject[], keys, membersOf(field?.item), words);
  const items = value.map((item) => markup`<li>${valueView(item, field?.item, words)}</li>`);
  return markup`<ul class="${value.every(isShort) ? 'tags' : 'values'}">${items}</ul>`;
}

const isShort = (value: Json) =>
  typeof value === 'string' ? value.length <= MAX_TAG_LENGTH : !isNested(value);
const isNested = (value: unknown) => typeof value === 'object' && value !== null;

/** The keys of a list's items, if the list fits a table: every item is a flat object, and there are few keys. */
function gridColumns(list: readonly Json[]): string[] | undefined {
  const keys = new Set<string>();
  for (const item of list) {
    if (!isRecord(item) || Object.values(item).some(isNested)) return undefined;
    for (const key in item) if (keys.add(key).size > MAX_GRID_COLUMNS) return undefined;
  }
  return keys.size ? [...keys] : undefined;
}

function gridView(
  items: readonly JsonObject[],
  keys: readonly string[],
  fieldOf: FieldLookup,
  words: Words,
): Markup {
  const cell = (value: Json | undefined, key: string) =>
    markup`<td>${value !== undefined && valueView(value, fieldOf(key), words)}</td>`;
  const headings = keys.map((key) => markup`<th title="${key}">${fieldOf(key)?.label ?? humanize(key)}</th>`);
  const rows = items.map((item) => markup`<tr>${keys.map((key) => cell(ownMember(item, key), key))}</tr>`);
  // The table holds no links, so without a tabindex the keyboard could not scroll it.
  return markup`<div class="scroll" tabindex="0"><table><thead><tr>${headings}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

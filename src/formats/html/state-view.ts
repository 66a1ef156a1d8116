import { isList, isRecord, ownMember, type Json, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import { flat, humanize, markup, type Content, type Markup } from './markup';

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)(?::00|(:\d\d))(?:\.\d+)?(?:Z|([+-]\d\d:\d\d))$/;

const MAX_TAG_LENGTH = 24;
const MAX_GRID_COLUMNS = 8;

const termOf = memoByText((key) => flat(markup`<dt title="${key}">${humanize(key)}</dt><dd>`));

export function stateView(state: JsonObject): Content {
  const rows: Markup[] = [];
  for (const key in state) rows.push(markup`${termOf(key)}${valueView(state[key] ?? null)}</dd>`);
  return rows.length > 0 && markup`<dl>${rows}</dl>`;
}

function valueView(value: Json): Content {
  if (typeof value === 'string') {
    const text = readable(value);
    return text === value ? value : markup`<time datetime="${value}" title="${value}">${text}</time>`;
  }
  if (typeof value === 'number') return value;
  if (typeof value === 'boolean') return String(value);
  if (value === null) return markup`<span class="quiet">null</span>`;
  if (!isList(value)) return stateView(value) || markup`<span class="quiet">{}</span>`;
  if (!value.length) return markup`<span class="quiet">[]</span>`;
  const keys = sharedKeys(value);
  if (keys) return gridView(value as readonly JsonObject[], keys);
  return markup`<ul class="${value.every(isShort) ? 'tags' : 'values'}">${value.map((item) => markup`<li>${valueView(item)}</li>`)}</ul>`;
}

const isShort = (value: Json) =>
  typeof value === 'string' ? value.length <= MAX_TAG_LENGTH : !isNested(value);
const isNested = (value: unknown) => typeof value === 'object' && value !== null;

/** The keys of a list of small, flat objects. */
function sharedKeys(list: readonly Json[]): string[] | undefined {
  const keys = new Set<string>();
  for (const item of list) {
    if (!isRecord(item) || Object.values(item).some(isNested)) return undefined;
    for (const key in item) if (keys.add(key).size > MAX_GRID_COLUMNS) return undefined;
  }
  return keys.size ? [...keys] : undefined;
}

function gridView(items: readonly JsonObject[], keys: readonly string[]): Markup {
  const cell = (value: Json | undefined) => markup`<td>${value !== undefined && valueView(value)}</td>`;
  const headings = keys.map((key) => markup`<th title="${key}">${humanize(key)}</th>`);
  const rows = items.map((item) => markup`<tr>${keys.map((key) => cell(ownMember(item, key)))}</tr>`);
  return markup`<div class="scroll"><table><thead><tr>${headings}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

/** A date-time as `2030-01-31 09:30 UTC`, with its seconds if it has any. Other text stays as it is. */
function readable(text: string): string {
  return text[10] === 'T' ? text.replace(TIMESTAMP, '$1 $2$3 UTC$4') : text;
}

/** A value on one line, for a table cell. */
export function summaryOf(value: Json | undefined): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'string') return readable(value);
  return typeof value === 'object'
    ? Object.values(value).map(summaryOf).filter(Boolean).join(', ')
    : String(value);
}

import { isList, type Json, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import { flat, humanize, markup, type Content, type Markup } from './markup';

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d):\d\d\.\d{3}Z$/;

const termOf = memoByText((key) => flat(markup`<dt title="${key}">${humanize(key)}</dt><dd>`));

export function stateView(state: JsonObject): Content {
  const rows: Markup[] = [];
  for (const key in state) rows.push(markup`${termOf(key)}${valueView(state[key] ?? null)}</dd>`);
  return rows.length > 0 && markup`<dl>${rows}</dl>`;
}

function valueView(value: Json): Content {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (typeof value === 'boolean') return String(value);
  if (value === null) return markup`<span class="quiet">null</span>`;
  if (!isList(value)) return stateView(value) || markup`<span class="quiet">{}</span>`;
  if (!value.length) return markup`<span class="quiet">[]</span>`;
  return markup`<ul class="values">${value.map((item) => markup`<li>${valueView(item)}</li>`)}</ul>`;
}

/** A value on one line, for a table cell. */
export function summaryOf(value: Json | undefined): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'string') return value.length === 24 ? value.replace(TIMESTAMP, '$1 $2 UTC') : value;
  return typeof value === 'object'
    ? Object.values(value).map(summaryOf).filter(Boolean).join(', ')
    : String(value);
}

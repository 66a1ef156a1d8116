import { isList, type Json, type JsonObject } from '../../values/json';
import { humanize, markup, type Content } from './markup';

export function stateView(state: JsonObject): Content {
  const rows = Object.entries(state).map(
    ([key, value]) => markup`<dt title="${key}">${humanize(key)}</dt><dd>${valueView(value)}</dd>`,
  );
  return rows.length > 0 && markup`<dl>${rows}</dl>`;
}

export function valueView(value: Json): Content {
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
  return typeof value === 'object'
    ? Object.values(value).map(summaryOf).filter(Boolean).join(', ')
    : String(value);
}

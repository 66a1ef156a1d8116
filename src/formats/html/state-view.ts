import { isList, type Json, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import { flat, humanize, markup, type Content, type Markup } from './markup';

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)(?::00|(:\d\d))(?:\.\d+)?(?:Z|([+-]\d\d:\d\d))$/;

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
  return markup`<ul class="values">${value.map((item) => markup`<li>${valueView(item)}</li>`)}</ul>`;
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

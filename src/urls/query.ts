import { decodeValue, encodeValue } from './encode';

export interface UrlParts {
  readonly path: string;
  /** Without the `?`. */
  readonly query: string;
}

export function splitUrl(url: string): UrlParts {
  const hash = url.indexOf('#');
  const whole = hash < 0 ? url : url.slice(0, hash);
  const mark = whole.indexOf('?');
  return mark < 0 ? { path: whole, query: '' } : { path: whole.slice(0, mark), query: whole.slice(mark + 1) };
}

/** Name and value pairs in order. Express 4 and 5 parse queries differently, so `req.query` is never used. */
export function queryPairs(url: string): [string, string][] {
  return [...new URLSearchParams(`?${splitUrl(url).query}`)];
}

/** A quick test that spares parsing. A name that the query does not spell out can only be there in encoded form. */
const mayHave = (query: string, name: string) => query.includes(name) || /[%+]|[^!-~]/.test(query);

export function queryValues(url: string, name: string): string[] {
  if (!mayHave(splitUrl(url).query, name)) return [];
  return queryPairs(url).flatMap(([key, value]) => (key === name ? [value] : []));
}

/**
 * Sets parameters, or removes those given as `undefined`. A parameter keeps its position, and the rest of
 * the query stays exactly as it was written.
 */
export function changeQuery(url: string, changes: ReadonlyMap<string, string | undefined>): string {
  const { path, query } = splitUrl(url);
  const pending = new Map(changes);
  const pairs: string[] = [];
  const write = (name: string) => {
    const value = pending.get(name);
    if (value !== undefined) pairs.push(`${encodeValue(name)}=${encodeValue(value)}`);
    pending.delete(name);
  };
  for (const pair of query ? query.split('&') : []) {
    const name = decodeValue((pair.split('=', 1)[0] ?? '').replaceAll('+', ' '));
    if (name !== undefined && changes.has(name)) write(name);
    else pairs.push(pair);
  }
  for (const name of [...pending.keys()]) write(name);
  return pairs.length ? `${path}?${pairs.join('&')}` : path;
}

/** `changeQuery` for one parameter. */
export function withParameter(url: string, name: string, value: string | undefined): string {
  const { path, query } = splitUrl(url);
  if (value === undefined || mayHave(query, name)) return changeQuery(url, new Map([[name, value]]));
  return `${path}?${query && `${query}&`}${encodeValue(name)}=${encodeValue(value)}`;
}

/** The name that a search form has for a parameter: `dueOn.lt` for `dueOn[lt]` or `filter[dueOn][lt]`, and `tags` for `tags[]`. */
export function fieldNameOf(parameter: string): string {
  const dotted = parameter.replace(/\[\d*\]$/, '').replace(/\[([^[\]]*)\]/g, '.$1');
  return dotted.replace(/^filter\./, '');
}

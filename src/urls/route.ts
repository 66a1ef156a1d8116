import { match, parse, type Token } from 'path-to-regexp';
import { isList, toList } from '../values/json';
import { explain, show, within } from '../values/mistake';
import { decodeValue, encodeHref, encodeValue, isRootRelative } from './encode';
import { splitUrl } from './query';
import type { RouteParams } from './route-params';
import { toVariable } from './template';
import { checkSegment, writeValue, type UrlValue } from './value';

/** Query parameters. A list repeats the parameter; `null` and `undefined` leave it out. */
export type Query = Readonly<Record<string, UrlValue | readonly UrlValue[] | null | undefined>>;

/** The key of what a route offers to resource definitions. */
export const BINDING = Symbol('route binding');

export interface RouteBinding<Row> {
  /** The href for a row, or `undefined` when a parameter is `null`, as an empty foreign key is. */
  readonly fromRow: (row: Row) => string | undefined;
  /** The parameters in an href that this route made, under any base URL. */
  readonly paramsOf: (href: string) => Readonly<Record<string, unknown>>;
}

export interface Route<Path extends string = string> {
  (
    ...args: object extends RouteParams<Path>
      ? [params?: RouteParams<Path>, query?: Query]
      : [params: RouteParams<Path>, query?: Query]
  ): string;
  /** The pattern, for `app.get(order.path, …)`. */
  readonly path: Path;
  /** The RFC 6570 template, such as `/orders/{id}`. */
  readonly template: string;
  readonly [BINDING]: RouteBinding<{ [K in keyof RouteParams<Path>]: RouteParams<Path>[K] | null }>;
}

/** An href to take apart may come from a client, and each of its segments is tried as the start. */
const MAX_PATH_LENGTH = 8192;

type Params = Readonly<Record<string, unknown>>;

/**
 * Names a path once, for the router and for links.
 *
 * @example
 * const order = route('/orders/:id');
 * app.get(order.path, handler);
 * order({ id: 7 }, { embed: 'lines' }); // '/orders/7?embed=lines'
 */
export function route<const Path extends string>(path: Path): Route<Path> {
  if (typeof path !== 'string' || !isRootRelative(path.replace(/^\{/, ''))) {
    throw new TypeError(`route: the path is ${show(path)}. Give one that starts with a single "/".`);
  }
  const data = parse(path, { encodePath: encodeHref });
  const { tokens } = data;
  const requiredNames = tokens.flatMap((token) => ('name' in token ? [token.name] : []));
  const matchPath = match(data);

  const hasGroups = tokens.some(({ type }) => type === 'group');
  const toPath = (params: Params) => {
    const href = writePath(tokens, params);
    // Without its optional part, "/{:lang}/:page" would begin with two slashes, and so name a host.
    return hasGroups && !isRootRelative(href) ? href.replace(/^\/*/, '/') : href;
  };

  const build = (params: Params = {}, query?: Query) => {
    try {
      return query ? toPath(params) + writeQuery(query) : toPath(params);
    } catch (error) {
      throw explain(error, `route ${path}`, 'a parameter');
    }
  };
  const binding: RouteBinding<Params> = {
    fromRow(row) {
      try {
        return toPath(row);
      } catch (error) {
        if (requiredNames.some((name) => row[name] === null)) return undefined;
        throw explain(error, `route ${path}`, 'a parameter');
      }
    },
    paramsOf(href) {
      const whole = splitUrl(href).path.replace(/^(?:[a-z]+:)?\/\/[^/]*/i, '');
      if (whole.length > MAX_PATH_LENGTH || decodeValue(whole) === undefined) return {};
      for (let start = 0; start >= 0; start = whole.indexOf('/', start + 1)) {
        const found = matchPath(whole.slice(start));
        if (found) return found.params;
      }
      return {};
    },
  };
  return Object.assign(build, { path, template: writeTemplate(tokens), [BINDING]: binding }) as Route<Path>;
}

function writePath(tokens: readonly Token[], params: Params): string {
  let path = '';
  for (const token of tokens) {
    if (token.type === 'text') {
      path += token.value;
    } else if (token.type === 'group') {
      const isGiven = (inner: Token) => !('name' in inner) || (params[inner.name] ?? null) !== null;
      if (token.tokens.every(isGiven)) path += writePath(token.tokens, params);
    } else {
      const value = params[token.name];
      try {
        path +=
          token.type === 'wildcard' && isList(value) && value.length
            ? value.map(writeSegment).join('/')
            : writeSegment(value);
      } catch (error) {
        throw within(error, token.name);
      }
    }
  }
  return path;
}

function writeSegment(value: unknown): string {
  return Number.isSafeInteger(value) ? String(value) : checkSegment(writeValue(value));
}

function writeQuery(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, values]) => {
    try {
      return toList(values ?? []).map((value) => `${encodeValue(name)}=${writeValue(value)}`);
    } catch (error) {
      throw within(error, 'query', name);
    }
  });
  return pairs.length ? `?${pairs.join('&')}` : '';
}

function writeTemplate(tokens: readonly Token[]): string {
  let template = '';
  for (const token of tokens) {
    if (token.type === 'text') {
      template += token.value;
    } else if (token.type === 'group') {
      // "{/:id}" and "{.:ext}" have operators of their own, which drop the separator with a missing value.
      template += writeTemplate(token.tokens).replace(/^([/.])\{(?=[^/][^{]*$)/, '{$1');
    } else {
      const name = toVariable(token.name);
      const isWholeSegments = token.type === 'wildcard' && template.endsWith('/');
      template = isWholeSegments ? `${template.slice(0, -1)}{/${name}*}` : `${template}{${name}}`;
    }
  }
  return template;
}

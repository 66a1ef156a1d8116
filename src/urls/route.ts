import { toList } from '../values/json';
import { explain, explained, show, within } from '../values/usage-error';
import { checkMembers, NAME } from '../values/options';
import { encodeValue, isRootRelative } from './encode';
import { PathPattern } from './path-pattern';
import { BINDING, RouteBinding } from './route-binding';
import type { ChildPath, ParamTexts, Renaming, RouteParams, RowParams } from './route-params';
import { writeValue, type UrlValue } from './value';

/** Query parameters. A list repeats the parameter; `null` and `undefined` leave it out. */
export type Query = Readonly<Record<string, UrlValue | readonly UrlValue[] | null | undefined>>;

/** What a definition needs of a route. `Names` is the argument of `with`, and is there only for the compiler. */
export interface Fillable<Row, Names> {
  readonly fromRow: (row: Row) => string | undefined;
  readonly names?: Names;
}

interface Pattern<Path> {
  /** The pattern, for `app.get(order.path, …)`. */
  readonly path: Path;
  /** The RFC 6570 template, such as `/orders/{id}`. */
  readonly template: string;
}

/** A route that knows which property of a row fills each parameter. It is for definitions. */
export interface BoundRoute<Path extends string = string, Names = object> extends Pattern<Path> {
  readonly [BINDING]: Fillable<RowParams<Path, Names>, Names>;
}

export interface Route<Path extends string = string> extends Pattern<Path> {
  readonly [BINDING]: Fillable<{ [Name in keyof RouteParams<Path>]: RouteParams<Path>[Name] | null }, object>;
  (
    ...args: object extends RouteParams<Path>
      ? [params?: RouteParams<Path>, query?: Query]
      : [params: RouteParams<Path>, query?: Query]
  ): string;
  // This goes first. On meeting its mapped type, the compiler compares routes by their members, not their paths.
  /**
   * The parameters in an href that this route made, under any base URL, or `undefined` for any other value.
   * The host is not checked.
   */
  match(href: unknown): ParamTexts<Path> | undefined;
  /**
   * A route below this one.
   *
   * @example route('/projects/:projectId').child('/issues')
   */
  child<const Rest extends string>(path: Rest): Route<ChildPath<Path, Rest>>;
  /**
   * For a definition: which property of the row fills which parameter. The others keep their own names.
   *
   * @example route('/issues/:issueId').with({ issueId: 'id' })
   */
  with<const Names>(names: Renaming<Path, Names>): BoundRoute<Path, Names>;
}

/** What may stand in a request's path as it is, and the characters of the pattern syntax. */
const NEEDS_NO_ENCODING = /^[\w.~!$&'()*+,;=:@/?{}\\"-]*$/;

/**
 * Names a path once, for the router and for links.
 *
 * @example
 * const order = route('/orders/:id');
 * app.get(order.path, handler);
 * order({ id: 7 }, { embed: 'lines' }); // '/orders/7?embed=lines'
 */
export function route<const Path extends string>(path: Path): Route<Path> {
  checkPath('route', path);
  const caller = `route ${path}`;
  const pattern = PathPattern.parse(path);
  // Express compares its patterns with the path as it was sent, which is percent-encoded.
  const names = { path: NEEDS_NO_ENCODING.test(path) ? path : pattern.encoded, template: pattern.template };

  const build = (params: Readonly<Record<string, unknown>> = {}, query?: Query) => {
    try {
      return query ? pattern.write(params) + writeQuery(query) : pattern.write(params);
    } catch (error) {
      throw explain(error, caller, 'a parameter');
    }
  };
  return Object.assign(build, names, {
    [BINDING]: new RouteBinding(pattern, caller),
    child: (rest: string) => childOf(path, rest),
    with: (renamed: Readonly<Record<string, string>>) =>
      Object.freeze({
        ...names,
        [BINDING]: new RouteBinding(pattern, caller, toRenamed(pattern, caller, renamed)),
      }),
    match: (href: unknown) =>
      typeof href === 'string' || href instanceof URL ? pattern.find(String(href)) : undefined,
  }) as unknown as Route<Path>;
}

function checkPath(caller: string, path: unknown): void {
  if (typeof path !== 'string' || !isRootRelative(path.replace(/^\{/, ''))) {
    throw new TypeError(`${caller}: the path is ${show(path)}. Give one that starts with a single "/".`);
  }
}

function childOf(parent: string, rest: string): Route {
  checkPath(`route ${parent}: child`, rest);
  const path = parent.replace(/\/$/, '') + rest;
  const names = PathPattern.parse(path).parameters.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated === undefined) return route(path);
  throw new TypeError(`route ${path}: two parameters are called ${show(repeated)}. Rename one.`);
}

function toRenamed(pattern: PathPattern, caller: string, renamed: Readonly<Record<string, string>>) {
  const rules = Object.fromEntries(pattern.parameters.map(({ name }) => [name, NAME]));
  explained(caller, 'the argument of with', () => checkMembers(renamed, rules));
  return new Map(Object.entries(renamed));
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

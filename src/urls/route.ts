import { toList } from '../values/json';
import { explain, explained, show, within } from '../values/usage-error';
import { checkMembers, NAME } from '../values/options';
import { encodeValue, isRootRelative } from './encode';
import { PathPattern } from './path-pattern';
import { BINDING, RouteBinding } from './route-binding';
import type { ChildPath, Merged, ParamTexts, Renaming, RouteParams, RowParams } from './route-params';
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

/**
 * The `this` of `with`, which reads the path and the names from here. Using the interface's own type parameters would
 * stop `Route<'/orders'>` from standing for a plain `Route`.
 */
interface Bound<Path, Names> {
  readonly path: Path;
  readonly [BINDING]: Fillable<never, Names>;
}

/** What both kinds of route have. `Names` is `undefined` for a route that `with` has not bound. */
interface Derivable<Path extends string, Names> extends Pattern<Path> {
  /**
   * A route below this one. It keeps the names that `with` has given.
   *
   * @example route('/projects/:projectId').child('/issues')
   */
  child<const Rest extends string>(
    path: Rest,
  ): [Names] extends [undefined] ? Route<ChildPath<Path, Rest>> : BoundRoute<ChildPath<Path, Rest>, Names>;
  /**
   * For a definition: which property of the row fills which parameter. The others keep their own names, or those that
   * an earlier `with` gave them.
   *
   * @example route('/issues/:issueId').with({ issueId: 'id' })
   */
  with<const More, Own extends string = Path, Earlier = object>(
    this: Bound<Own, Earlier>,
    names: Renaming<Own, More>,
  ): BoundRoute<Own, Merged<Earlier, More>>;
}

/** A route that knows which property of a row fills each parameter. It is for definitions. */
export interface BoundRoute<Path extends string = string, Names = object> extends Derivable<Path, Names> {
  readonly [BINDING]: Fillable<RowParams<Path, Names>, Names>;
}

export interface Route<Path extends string = string> extends Derivable<Path, undefined> {
  readonly [BINDING]: Fillable<{ [Name in keyof RouteParams<Path>]: RouteParams<Path>[Name] | null }, object>;
  (
    ...args: object extends RouteParams<Path>
      ? [params?: RouteParams<Path>, query?: Query]
      : [params: RouteParams<Path>, query?: Query]
  ): string;
  /**
   * The parameters in an href that this route made, under any base URL, or `undefined` for any other value.
   * The host is not checked.
   */
  match(href: unknown): ParamTexts<Path> | undefined;
}

/** The argument of `with`: from a parameter to the row's property that fills it. */
type Renamed = Readonly<Record<string, string>>;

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

  const build = (params: Readonly<Record<string, unknown>> = {}, query?: Query) => {
    try {
      return query ? pattern.write(params) + writeQuery(query) : pattern.write(params);
    } catch (error) {
      throw explain(error, caller, 'a parameter');
    }
  };
  return Object.assign(build, spellings(path, pattern), {
    [BINDING]: new RouteBinding(pattern, caller),
    child: (rest: string) => route(childPath(path, rest)),
    with: (renamed: Renamed) => bind(path, new Map(), renamed),
    match: (href: unknown) =>
      typeof href === 'string' || href instanceof URL ? pattern.find(String(href)) : undefined,
  }) as unknown as Route<Path>;
}

function checkPath(caller: string, path: unknown): void {
  if (typeof path !== 'string' || !isRootRelative(path.replace(/^\{/, ''))) {
    throw new TypeError(`${caller}: the path is ${show(path)}. Give one that starts with a single "/".`);
  }
}

function childPath(parent: string, rest: string): string {
  checkPath(`route ${parent}: child`, rest);
  const path = parent.replace(/\/$/, '') + rest;
  const names = PathPattern.parse(path).parameters.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated === undefined) return path;
  throw new TypeError(`route ${path}: two parameters are called ${show(repeated)}. Rename one.`);
}

function spellings(path: string, pattern: PathPattern): Pattern<string> {
  // Express compares its patterns with the path as it was sent, which is percent-encoded.
  return { path: NEEDS_NO_ENCODING.test(path) ? path : pattern.encoded, template: pattern.template };
}

/** Makes a `BoundRoute`. `inherited` holds what earlier calls of `with` have named, and `added` is this call's. */
function bind(path: string, inherited: ReadonlyMap<string, string>, added: Renamed): object {
  const caller = `route ${path}`;
  const pattern = PathPattern.parse(path);
  const rules = Object.fromEntries(pattern.parameters.map(({ name }) => [name, NAME]));
  explained(caller, 'the argument of with', () => checkMembers(added, rules));
  const renamed = new Map([...inherited, ...Object.entries(added)]);
  return Object.freeze({
    ...spellings(path, pattern),
    [BINDING]: new RouteBinding(pattern, caller, renamed),
    child: (rest: string) => bind(childPath(path, rest), renamed, {}),
    with: (more: Renamed) => bind(path, renamed, more),
  });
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

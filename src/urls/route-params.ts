import type { Flatten, Untyped } from '../values/types';
import type { UrlValue } from './value';

type Delimiter = '/' | '.' | '-' | '{' | '}' | ':' | '*' | ',' | ';' | '@' | '~' | '=' | '\\';

type NameAtStart<Text, Name extends string = ''> = Text extends `${infer First}${infer Rest}`
  ? First extends Delimiter
    ? Name
    : NameAtStart<Rest, `${Name}${First}`>
  : Name;

type NamesAfter<Mark extends string, Path> = Path extends `${infer Before}${Mark}${infer Rest}`
  ? (Before extends `${string}\\` ? never : NameAtStart<Rest>) | NamesAfter<Mark, Rest>
  : never;

type WithoutGroups<Path> = Path extends `${infer Before}{${string}}${infer After}`
  ? `${Before}/${WithoutGroups<After>}`
  : Path;

export type ParamName<Path> = NamesAfter<':', Path> | NamesAfter<'*', Path>;
type ValueOf<Path, Name> = Name extends NamesAfter<'*', Path> ? UrlValue | readonly UrlValue[] : UrlValue;

/** The parameters that a path names: `:one`, `*many`, and optional ones in braces. */
export type RouteParams<Path extends string> = string extends Path
  ? object
  : Flatten<
      { [Name in ParamName<WithoutGroups<Path>>]: ValueOf<Path, Name> } & {
        [Name in Exclude<ParamName<Path>, ParamName<WithoutGroups<Path>>>]?: ValueOf<Path, Name> | null;
      }
    >;

/** The same parameters as they are read from a URL. */
export type ParamTexts<Path extends string> = {
  [Name in keyof KnownParams<Path>]: string extends Path
    ? string | string[]
    : Name extends NamesAfter<'*', Path>
      ? string[]
      : string;
};

type KnownParams<Path extends string> = string extends Path ? Record<string, unknown> : RouteParams<Path>;

export type PropertyFor<Name, Names> = Name extends keyof Names ? Names[Name] & string : Name;

/** What a row must have for a route to be filled from it. */
export type RowParams<Path extends string, Names> = {
  [Name in keyof RouteParams<Path> as PropertyFor<Name, Names>]: RouteParams<Path>[Name] | null;
};

/** The argument of `with`. A wrong name is given the message as its type, which the compiler then shows. */
export type Renaming<Path extends string, Names> = {
  readonly [Name in keyof Names]: string extends Path
    ? Names[Name] & string
    : Name extends ParamName<Path>
      ? Names[Name] & string
      : `${Name & string} is not a parameter of ${Path}`;
};

/** The arguments of two calls of `with`, as one. */
export type Merged<Earlier, Later> = [keyof Earlier] extends [never]
  ? Later
  : Flatten<Omit<Earlier, keyof Later> & Later>;

/**
 * The path of `child`. It is untyped where the parent's path is only a `string`, so that
 * a route without parameters can stand for a `Route`.
 */
export type ChildPath<Path extends string, Rest extends string> = string extends Path
  ? Untyped
  : string extends Rest
    ? string
    : Path extends `${infer Start}/`
      ? `${Start}${Rest}`
      : `${Path}${Rest}`;

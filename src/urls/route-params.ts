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

type Names<Path> = NamesAfter<':', Path> | NamesAfter<'*', Path>;
type ValueOf<Path, Name> = Name extends NamesAfter<'*', Path> ? UrlValue | readonly UrlValue[] : UrlValue;
type Flatten<T> = { [K in keyof T]: T[K] };

/** The parameters that a path names: `:one`, `*many`, and optional ones in braces. */
export type RouteParams<Path extends string> = string extends Path
  ? object
  : Flatten<
      { [Name in Names<WithoutGroups<Path>>]: ValueOf<Path, Name> } & {
        [Name in Exclude<Names<Path>, Names<WithoutGroups<Path>>>]?: ValueOf<Path, Name> | null;
      }
    >;

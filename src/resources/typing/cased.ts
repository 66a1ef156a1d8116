import type { Case } from '../case';

/* What `toCase` does, for the compiler. */

type IsUpper<Letter extends string> = Letter extends Lowercase<Letter> ? false : true;
type StartsLower<Text> = Text extends `${infer First}${string}`
  ? First extends Uppercase<First>
    ? false
    : true
  : false;

/** Whether the capital before this text begins a word, as the P of `HTMLPage` does and the L of `URLs` does not. */
type EndsAcronym<Rest> = Rest extends `s${infer After}` ? StartsLower<After> : StartsLower<Rest>;

type Previous = 'nothing' | 'separator' | 'capital' | 'other';

type BeginsWord<Letter extends string, Rest, Before extends Previous> = Before extends 'nothing'
  ? false
  : Before extends 'separator'
    ? true
    : IsUpper<Letter> extends false
      ? false
      : Before extends 'capital'
        ? EndsAcronym<Rest>
        : true;

type WordStart<Letter extends string, Target> = Target extends 'camel'
  ? Uppercase<Letter>
  : `${Target extends 'snake' ? '_' : '-'}${Lowercase<Letter>}`;

type Joined<
  Text,
  Target,
  Before extends Previous = 'nothing',
  Done extends string = '',
> = Text extends `${infer Letter}${infer Rest}`
  ? Letter extends '_' | '-' | ' '
    ? Joined<Rest, Target, Before extends 'nothing' ? Before : 'separator', Done>
    : Joined<
        Rest,
        Target,
        IsUpper<Letter> extends true ? 'capital' : 'other',
        `${Done}${BeginsWord<Letter, Rest, Before> extends true ? WordStart<Letter, Target> : Lowercase<Letter>}`
      >
  : Done;

export type Cased<Name, Target> = [Target] extends [never]
  ? Name
  : string extends Name
    ? Name
    : Target extends Case
      ? Name extends `_${infer Rest}`
        ? `_${Cased<Rest, Target> & string}`
        : Joined<Name, Target>
      : Name;

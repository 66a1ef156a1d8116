import type { FaultOf } from '../../resources/definition';
import type { Untyped } from '../../values/types';

export interface FormFacts {
  hasRow: boolean;
  params: unknown;
  input: unknown;
  answer: unknown;
  method: string;
  path: string | null;
}

/** What the empty first call of `defineResource` lets the compiler infer. */
interface Inferred {
  embed: string;
  self: { params: unknown; path: string | null } | undefined;
  collection: { params: unknown; query: unknown; by: string } | undefined;
  forms: object;
  collectionForms: object;
}

/** What the router's types know of a definition. Of one that was made in a single call, that is only its row. */
export type Known<Facts> = Facts extends Inferred
  ? {
      embed: Facts['embed'];
      self: Facts['self'];
      collection: Facts['collection'];
      forms: Facts['forms'] & Facts['collectionForms'];
    }
  : {
      embed: string;
      self: { params: Untyped } | undefined;
      collection: { params: Untyped; query: Untyped; by: string } | undefined;
      forms: Record<
        string,
        Omit<FormFacts, 'params' | 'input' | 'hasRow'> & { hasRow: true; params: Untyped; input: Untyped }
      >;
    };

/** The other forms that have this one's method and path. */
type Rivals<Forms, Name extends keyof Forms> = Forms[Name] extends FormFacts
  ? string extends Forms[Name]['method'] | Forms[Name]['path']
    ? never
    : {
        [Other in keyof Forms]: Other extends Name
          ? never
          : Forms[Other] extends Pick<Forms[Name], 'method' | 'path'>
            ? Other
            : never;
      }[keyof Forms]
  : never;

type FormFault<Forms> = {
  [Name in keyof Forms & string]: Forms[Name] extends { path: null }
    ? `the target of ${Name} is a function. Give a route, and fill it by with()`
    : `${Name} and ${Rivals<Forms, Name> & string} have the same method and path`;
}[keyof Forms & string];

/** Why the router cannot serve a definition, or `never`. */
export type RouterFault<Facts> = Facts extends Inferred
  ? Facts['self'] extends { path: null }
    ? 'self is a function. Give a route, and fill it by with()'
    : [keyof Facts['forms'] & keyof Facts['collectionForms']] extends [never]
      ? FaultOf<Facts> | FormFault<Facts['forms'] & Facts['collectionForms']>
      : `the resource and its collection both have a form ${keyof Facts['forms'] & keyof Facts['collectionForms'] & string}`
  : never;

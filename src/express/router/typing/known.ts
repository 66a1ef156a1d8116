import type { ErrorOf } from '../../../resources/definition';
import type { Untyped } from '../../../values/types';

/* What the router's types know of a definition, and why the router could not serve one. */

export interface KnownForm {
  hasRow: boolean;
  params: unknown;
  input: unknown;
  answer: unknown;
  method: string;
  path: string | null;
}

/** What `defineResource<Row>()({ … })` infers. resources/typing/inferred.ts explains the members. */
interface InferredShape {
  embed: string;
  embed2: string;
  embed3: string;
  related: object;
  self: { params: unknown; path: string | null } | undefined;
  collection: { params: unknown } | undefined;
  forms: object;
  collectionForms: object;
}

/** Of a definition that was made in a single call, nothing has been inferred. */
interface NothingKnown {
  embed: string;
  nestedEmbed: never;
  related: Record<string, unknown>;
  self: { params: Untyped; path: string; properties: string } | undefined;
  collection:
    | {
        params: Untyped;
        path: string;
        query: Untyped;
        by: string;
        filter: Record<string, unknown>;
        search: string;
        sort: string;
      }
    | undefined;
  forms: Record<
    string,
    Omit<KnownForm, 'params' | 'input'> & { hasRow: true; params: Untyped; input: Untyped }
  >;
}

export type Known<Inferred> = Inferred extends InferredShape
  ? {
      embed: Inferred['embed'];
      nestedEmbed: Inferred['embed2'] | Inferred['embed3'];
      related: Inferred['related'];
      self: Inferred['self'];
      collection: Inferred['collection'];
      forms: Inferred['forms'] & Inferred['collectionForms'];
    }
  : NothingKnown;

/** A member's type, or `never` where there is no such member. */
export type Get<Source, Name extends string> = Source extends Record<Name, infer Value> ? Value : never;

/** The other forms that have this one's method and path. */
type Duplicates<Forms, Name extends keyof Forms> = Forms[Name] extends KnownForm
  ? Uppercase<string> extends Forms[Name]['method'] | Forms[Name]['path']
    ? never
    : {
        [Other in keyof Forms]: Other extends Name
          ? never
          : Forms[Other] extends Pick<Forms[Name], 'method' | 'path'>
            ? Other
            : never;
      }[keyof Forms]
  : never;

type FormError<Forms> = {
  [Name in keyof Forms & string]: Forms[Name] extends { path: null }
    ? `the target of ${Name} is a function. Give a route, and fill it by with()`
    : `${Name} and ${Duplicates<Forms, Name> & string} have the same method and path`;
}[keyof Forms & string];

/** A sentence that says why the router cannot serve a definition, or `never`. */
export type DefinitionError<Inferred> = Inferred extends InferredShape
  ? Inferred['self'] extends { path: null }
    ? 'self is a function. Give a route, and fill it by with()'
    : [keyof Inferred['forms'] & keyof Inferred['collectionForms']] extends [never]
      ? ErrorOf<Inferred> | FormError<Inferred['forms'] & Inferred['collectionForms']>
      : `the resource and its collection both have a form ${keyof Inferred['forms'] & keyof Inferred['collectionForms'] & string}`
  : never;

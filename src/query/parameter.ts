import { invalid } from '../model/invalid';
import type { Problem } from '../model/problem';
import type { Form } from '../model/representation';
import type { ProtectedField } from '../resources/access';
import type { CompiledCollection, CompiledDefinition, View } from '../resources/compiled-definition';
import type { Operation } from '../resources/operations';
import type { Page, Slice } from '../resources/paging/page';
import type { RowContext } from '../resources/rows';
import { fieldMessage, toPointer, type FieldMessage } from '../schema/check/validation-error';
import type { JsonSchema, Schema } from '../schema/schema';
import type { Condition, Search, SortKey } from '../stores/conditions';
import { shorten, show } from '../values/usage-error';
import type { Phrase, Translate } from '../words/phrase';

/** One kind of query parameter, such as paging or `sort`, set up for one operation. */
export interface QueryParameter {
  /** Whether a name in the query string is this parameter's to read, in any of its spellings. */
  claims(name: string): boolean;
  /** Whether it wants a name that no parameter claims. */
  adopts?(name: string): boolean;
  /**
   * Gives its part of the query's values, or throws a problem. `given` has the pairs that it claimed or adopted,
   * and may be empty.
   */
  read(given: readonly Pair[], request: QueryRequest): QueryPart | Promise<QueryPart>;
  /** Its fields in the search form, filled in as this request has them. */
  draw?(values: QueryValues, request: QueryRequest, given: readonly Pair[]): FormPart | undefined;
  /** The names that it offers to this caller: for OpenAPI, the link template and hints. */
  describe(caller: Caller): readonly Variable[];
}

/** Sets a kind of parameter up, or gives nothing for an operation that lacks it. It may throw a `UsageError`. */
export type ParameterKind = (setup: Setup) => QueryParameter | undefined;

/** What a kind of parameter is set up from. */
export interface Setup {
  readonly definition: CompiledDefinition;
  readonly operation: Operation;
  /** Present when the operation lists it. */
  readonly collection: CompiledCollection | undefined;
  readonly dialect: Dialect;
  /** Whether the application's own schema has a field of this name, and so gives it a meaning of its own. */
  readonly isDeclared: (name: string) => boolean;
  /** Whether a kind that is earlier in the list claims this name. */
  readonly isClaimed: (name: string) => boolean;
}

/** The rules that a definition switches on by its declarations, and that a media type may demand of all. */
export interface Dialect {
  /** A parameter that nothing reads is a 400. */
  readonly isStrict: boolean;
  /** `page[number]`, `page[size]` and their kin are read. */
  readonly hasPageFamily: boolean;
  /** `fields` and `fields[type]` are read. */
  readonly hasSparseFields: boolean;
  /** An embed that the answer's view lacks is a 400. */
  readonly embedsExactly: boolean;
}

/** A name in the query string and its value, both decoded. */
export type Pair = readonly [name: string, value: string];

export interface Caller {
  /** The fields of a definition that this caller may not read, where there is no row to ask about. */
  unreadable(definition: CompiledDefinition): readonly ProtectedField[];
}

/** What a parameter may know of a request. */
export interface QueryRequest extends Caller {
  /** The path and the query, as the client sent them. */
  readonly url: string;
  /** The parameters of the path, which stand in for a row where a route is to be filled. */
  readonly path: RowContext;
  /** The names that `hypermedia()` keeps out of links, such as that of an API key. */
  readonly omitQuery: readonly string[];
  readonly translate: Translate;
  /** The names by which a client may know a rel: its CURIE and its URI. */
  namesOfRel(rel: string): readonly string[];
  /** Whether the client asked for a rel in any of the ways that `wantsEmbedded` knows, such as `Prefer`. */
  wantsEmbedded(rel: string): boolean;
  /** Makes the answer's ETag depend on this text, for a parameter that changes the document but not its version. */
  distinguish(selection: string): void;
}

/** What a request's query string asks for. Only `embed` and `fields` apply to more than a list. */
export interface QueryValues {
  /** The rels to embed. A nested one is there as a path, beside its start: `comments.author` and `comments`. */
  readonly embed: ReadonlySet<string>;
  /** Narrows a view to the state that was asked for. */
  readonly fields?: ((view: View, isPrimary: boolean) => View) | undefined;
  /** What the collection's own `query` schema gave. */
  readonly query?: unknown;
  readonly page?: Page | Slice;
  readonly where?: readonly Condition[];
  readonly search?: Search | undefined;
  readonly sort?: readonly SortKey[];
}

export type QueryPart = Partial<QueryValues>;

/** Some of the search form's fields. */
export interface FormPart extends Pick<Form, 'values' | 'choices'> {
  /** Of an object. Give the same schema for the same fields, since what is drawn from it is cached. */
  readonly schema: Schema;
  /** Parts are drawn in ascending order of this. @default 0 */
  readonly order?: number;
}

/** One name that a client may put in the query. */
export type Variable = {
  readonly name: string;
  /** How the link template spells it, such as `status*` or `dueOn.lt`. Without this, it is not in the template. */
  readonly inTemplate?: string | undefined;
} & (
  | { readonly schema: JsonSchema; readonly description: Phrase }
  /** A field of the application's schema, which describes it. */
  | { readonly declaredIn: Schema }
);

/** The 400 problem for a wrong parameter. */
export function badParameter(name: string, message: FieldMessage): Problem {
  const shown = shorten(name);
  return invalid(400, [{ pointer: toPointer([shown]), detail: message(shown) }]);
}

/** A name without the `[]` or `[0]` that axios and qs put after that of a list. */
export const withoutIndex = (name: string): string =>
  name.endsWith(']') ? name.replace(/\[\d*\]$/, '') : name;

/** The items of a parameter that is a list of names, be it repeated or joined by commas. */
export const itemsOf = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

/** The one pair of a parameter that takes one value. A blank is what a form sends for an empty control. */
export function onlyValue(given: readonly Pair[]): Pair | undefined {
  const first = given.find(([, value]) => value);
  const other = given.find(([, value]) => value && value !== first?.[1]);
  if (other) throw badParameter(other[0], fieldMessage('{field} was given twice'));
  return first;
}

/** Throws a 400 problem for text that is too long, or that no database could compare with. */
export function checkText(name: string, text: string, max: number): void {
  if (text.length > max && Array.from(text).length > max) {
    throw badParameter(name, fieldMessage('{field} must be at most {max} characters long', { max }));
  }
  // Bytes that are not UTF-8 have been replaced by this character.
  if (text.includes('\ufffd')) {
    throw badParameter(name, fieldMessage('{field} must be valid UTF-8, not {value}', { value: show(text) }));
  }
  if (text.includes('\0')) throw badParameter(name, fieldMessage('{field} must not contain a NUL character'));
}

import type { Schema } from '../schema/schema';
import { within } from '../values/usage-error';

/** `null`, `undefined` and `false` leave a link, embed or form out. */
export type Maybe<T> = T | null | undefined | false;

export interface LinkObject {
  href: string | URL;
  /** By default an href is templated when it has RFC 6570 expressions. `false` makes its braces text. */
  templated?: boolean | undefined;
  title?: string | null | undefined;
  /** Tells apart the links of one rel. */
  name?: string | null | undefined;
  /** The media type to expect at the target. */
  type?: string | null | undefined;
  profile?: string | URL | null | undefined;
  hreflang?: string | null | undefined;
  /** The URL of a page that explains why the link is deprecated. */
  deprecation?: string | URL | null | undefined;
}

/**
 * `LinkObject` is listed twice: alone for a value whose type is an interface, and with an index signature for
 * extension members.
 */
export type LinkInput = string | URL | LinkObject | (LinkObject & Record<string, unknown>);

export type Version = string | number | bigint | Date;

/** An ObjectId or a decimal is the version that its `toJSON` gives. */
export type VersionInput = Version | { toJSON(): string | number };

/** A count as database drivers give it: a number, a bigint, or digits such as `'42'`. */
export type Count = number | bigint | string;

/** A bigint, or an id whose `toJSON` gives a string, is written as the field's type. */
type ChoiceValue = string | number | bigint | { toJSON(): string | number };

/** What a field offers: a list from this request's data, or the members of a collection. */
export type Choices<Href = string | URL> =
  | readonly Maybe<ChoiceValue | { value: ChoiceValue | boolean; label?: string | null | undefined }>[]
  | {
      /** A template, such as `/people{?q}`, takes the text to search for. */
      href: Href;
      /** The key of a member's state that holds the value to submit, such as `id`. */
      value: string;
      /** The key of a member's state that holds the text to show, such as `name`. */
      label: string;
      /** @default 'application/hal+json' */
      type?: string | undefined;
    };

export interface Form {
  method: string;
  /** @default the resource's `self` */
  target?: string | URL | undefined;
  title?: string | undefined;
  /** @default 'application/json'; 'multipart/form-data' with a file field; a query string for GET */
  contentType?: string | undefined;
  /** Gives the fields. Pass the same schema to `validate` to check the submission. */
  schema?: Schema | undefined;
  /** Prefills the fields, under the schema's names. */
  values?: object | undefined;
  /**
   * By the field's name, which is dotted inside an object or a list: `lines.sku`. Choices guide the client,
   * and nothing checks a submission against them.
   *
   * @example { assigneeId: { href: '/people{?q}', value: 'id', label: 'name' }, labelIds: [{ value: 1, label: 'Bug' }] }
   */
  choices?: Record<string, Maybe<Choices>> | undefined;
}

/** What a handler says about a resource. A rel given as an array stays a list, even with one entry or none. */
export interface Representation {
  /** The kind of resource, such as `Order`. */
  type?: string | undefined;
  title?: string | undefined;
  /** Written as `JSON.stringify` would write it, with a BigInt as a string. */
  state?: object | undefined;
  /** By rel. On GET and HEAD, `self` defaults to the request's URL. */
  links?: Record<string, Maybe<LinkInput | readonly Maybe<LinkInput>[]>> | undefined;
  embedded?: Record<string, Maybe<Representation | readonly Maybe<Representation>[]>> | undefined;
  forms?: Record<string, Maybe<Form>> | undefined;
  /** Makes this a collection whose members are `embedded[rel]`. The rel defaults to `item`. */
  collection?: { rel?: string | undefined; total?: number | undefined } | undefined;
  /** Must change whenever the representation does. Gives a strong ETag, and 304 without rendering. */
  version?: Version | undefined;
  /**
   * The version of the stored row, for `checkVersion`. The ETag is this plus a hash of the body, so embeds
   * and forms may change without it. Give this or `version`, not both.
   */
  lockVersion?: Version | { toJSON(): string | number } | undefined;
}

/** What `res.hal` takes: a representation, whose total and version may also be as a database driver gives them. */
export interface RepresentationInput extends Omit<Representation, 'collection' | 'version'> {
  /** Makes this a collection whose members are `embedded[rel]`. The rel defaults to `item`. */
  collection?: { rel?: string | undefined; total?: Count | undefined } | undefined;
  /** Must change whenever the representation does. Gives a strong ETag, and 304 without rendering. */
  version?: VersionInput | undefined;
}

export function isAbsent(value: unknown): value is null | undefined | false {
  return value === undefined || value === null || value === false;
}

/** Maps the entries that are not `null`, `undefined` or `false`. A `UsageError` gets the index of its entry. */
export function mapPresent<T>(
  list: readonly unknown[],
  map: (item: unknown, index: number) => T | undefined,
): T[] {
  const results: T[] = [];
  for (let index = 0; index < list.length; index++) {
    try {
      const result = isAbsent(list[index]) ? undefined : map(list[index], index);
      if (result !== undefined) results.push(result);
    } catch (error) {
      throw within(error, index);
    }
  }
  return results;
}

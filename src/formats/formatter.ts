import type { ApiDescription } from '../model/api';
import type { SentResource } from '../model/linkage';
import type { ProblemDetails } from '../model/problem';
import type { Resource, ResourceForm } from '../model/resource';
import type { Expected } from '../schema/input/expected';
import type { Curie } from '../urls/curies';
import type { FormatSchemas } from './format-schemas';
import type { Protocol } from './protocol';

/** What a formatter may know about the exchange it serves. */
export interface RenderContext {
  /** The media type being written, or read. */
  readonly mediaType: string;
  /** The first media type of every enabled formatter. */
  readonly mediaTypes: readonly string[];
  /** HEAD is given as GET, since the two must describe the same document. */
  readonly method: string;
  readonly status: number;
  /** The request's URL, as a final href. */
  readonly url: string;
  /** A tag for `If-Match`: the ETag of a `version`, or that of a `lockVersion` without the body's hash. */
  readonly etag?: string | undefined;
  /** The CURIEs that the document uses. In a stream the list is complete only at the end. */
  readonly curies: readonly Curie[];
  /** The response's language, where `hypermedia()` has `languages`. */
  readonly language?: string | undefined;
  /** Present with `language`, for the formatter's own words. What it is given to write is translated already. */
  readonly translate?: ((text: string) => string) | undefined;
  /** Present where `apiDocumentation()` is in use. */
  readonly api: ApiDescription | undefined;
  /** For `read`, when a schema will check the state: a link or embed that it asks for is input too. */
  readonly expected?: Expected | undefined;
  /** For `renderProblem`: the request's document, if it was read and is of this same media type. */
  readonly submitted?: unknown;
  /** With `submitted`: for each field that a relation has set, the relation's name in the document. */
  readonly submittedUnder?: ReadonlyMap<string, string> | undefined;
  /**
   * For a protocol with `strictQuery`, in an answer of `resourceRouter`: the embeds that the client asked for, such as
   * `comments` and `comments.author`. The resource may have more.
   */
  readonly embeds?: ReadonlySet<string> | undefined;
  /**
   * For `renderProblem`, to a formatter that is `forPeople`: the form whose input the problem refuses, prefilled
   * with what was sent. Only a query, or a POST that a browser can send by itself, has one.
   */
  readonly form?: ResourceForm | undefined;
  /** Makes an href of the formatter's own final, as a link's href is. */
  resolve(href: string): string;
  /** Puts the origin in front of a final href that has none. Does nothing when the host is malformed. */
  absolute(href: string): string;
}

/** A collection's document in pieces: `start`, then `member()` for each member, then `end()`. */
export interface DocumentStream {
  readonly start: string;
  /** The member's text, with whatever separates it from the one before. */
  member(member: Resource): string;
  end(): string;
}

/** Writes resources in one format. The built-in formats plug in through this same interface. */
export interface Formatter {
  /** The main one first. The response is labelled with the one that the client chose. */
  readonly mediaTypes: readonly string[];
  /** Asks for what only a page for people needs: each resource's `labels`, and the context's `form`. */
  readonly forPeople?: boolean | undefined;
  /** Asks for each resource's `linkage`: the ids of related resources that need not be embedded. */
  readonly wantsLinkage?: boolean | undefined;
  /** What `resourceRouter` must do differently for this format's clients. */
  readonly protocol?: Protocol | undefined;
  render(resource: Resource, context: RenderContext): string;
  /**
   * The document of `render` as bytes, for a formatter that can write them without making a string first.
   * It is tried first, and `undefined` leaves the document to `render`.
   */
  renderBytes?(resource: Resource, context: RenderContext): Uint8Array | undefined;
  /** For `res.halStream`. All members come through `member()`, so those in `collection` are to be ignored. */
  stream?(collection: Resource, context: RenderContext): DocumentStream;
  /**
   * Takes the state out of a request's document: parsed JSON for a JSON type, and text for any other.
   * Throw a `Problem` to refuse it.
   */
  read?(document: unknown, context: RenderContext): unknown;
  /**
   * For `resourceRouter`, after `read`: what the document says beside its state. A link under the rel of an embed with
   * `key` sets that key.
   */
  readControls?(document: unknown, context: RenderContext): SentResource;
  /** For a format with errors of its own. Without it, errors are `application/problem+json`. */
  renderProblem?(problem: ProblemDetails, context: RenderContext): string;
  /** The page or document that `apiDocumentation()` serves in this format. */
  describe?(api: ApiDescription, context: RenderContext): string;
  /** Describes its documents for OpenAPI. Without it, they are any text, or any JSON. */
  readonly schemas?: FormatSchemas | undefined;
  /** Headers for every response, errors included, to a client that chose this format. `Link` and `Vary` add. */
  headers?(context: RenderContext): Readonly<Record<string, string>> | undefined;
}

/**
 * The rules of a media type that is also a protocol, as JSON:API is. `resourceRouter` applies those about the query
 * to a request that is answered in this type, and those about the body to a request that is sent in it.
 */
export interface Protocol {
  /**
   * Whether the media type may have this parameter. If not, a Content-Type that has it is a 415, and an Accept that
   * has the type only with such parameters is a 406.
   */
  acceptsParameter?(name: string, value: string): boolean;
  /**
   * Every resource reads `fields[type]` and the `page[…]` family. A parameter that nothing reads is a 400, and so is
   * an embed that the answer cannot have. The formatter is told what was asked for, in its context's `embeds`.
   */
  readonly strictQuery?: boolean | undefined;
  /** The id of a resource to be created is input where the form's schema has one, and otherwise a 403. */
  readonly clientIds?: boolean | undefined;
  /** The status for a reference to a resource that does not exist. @default 422 */
  readonly missingReferenceStatus?: 404 | 422 | undefined;
  /** The status for a PATCH of a resource that has no form for it. @default 405 */
  readonly unsupportedUpdateStatus?: 403 | 405 | undefined;
}

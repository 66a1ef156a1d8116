/** What a schema asks for at one place in a submission. */
export interface Expected {
  /** JSON Schema's names, without `null`. Empty when any type will do. */
  readonly types: readonly string[];
  /** Whether the schema refuses members that it does not describe. */
  readonly isClosed: boolean;
  /** Whether the schema has a field of this name that a client may write. */
  names(name: string): boolean;
  /** What a member or an item must be, where the schema says. */
  member(step: string | number): Expected | undefined;
  /** Whether this URL could be the value. */
  takesUrl(url: string): boolean;
}

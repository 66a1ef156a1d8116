import type { Expected } from '../../schema/input/expected';

/** A request's body, once it has arrived and been parsed. */
export interface Body {
  /** The media type, without parameters. `undefined` for an empty body. */
  readonly type: string | undefined;
  /** Takes the state out of the document, or throws what the body was refused with. */
  readonly read: (expected: Expected | undefined) => unknown;
  /** Set once `req.body` holds the state, which later middleware may have changed. */
  isTaken: boolean;
}

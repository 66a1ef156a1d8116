import type { SentResource } from '../../model/linkage';
import type { Expected } from '../../schema/input/expected';

/** A request's body, once it has arrived and been parsed. */
export interface Body {
  /** The media type, without parameters. `undefined` for an empty body. */
  readonly type: string | undefined;
  /** As it was parsed, before a format took the state out. */
  readonly document?: unknown;
  /** Takes the state out of the document, or throws what the body was refused with. */
  readonly read: (expected: Expected | undefined) => unknown;
  /** What the document says beside its state, where its format can tell. */
  readonly readControls?: ((expected: Expected | undefined) => SentResource | undefined) | undefined;
  /**
   * Whether it is a form body, which any site can make a browser send. Each reader must then allow its type.
   */
  readonly needsConsent: boolean;
  /** Whether the route reads files. */
  takesFiles: boolean;
  /** Set once `req.body` holds the state, which later middleware may have changed. */
  isTaken: boolean;
}

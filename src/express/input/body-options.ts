import { FLAG, wholeNumber } from '../../values/options';
import { SIZE } from './receive';

export interface BodyOptions {
  /**
   * The largest body, after inflation: bytes, or a size such as `'100kb'`. In a multipart body it bounds the
   * text, and also the whole unless there is an `uploadLimit`.
   * @default '1mb'
   */
  limit?: number | string | undefined;
  /**
   * Accepts form-encoded bodies. Any site can make a browser post one, with its cookies.
   * @default false
   */
  urlencoded?: boolean | undefined;
  /**
   * Accepts multipart bodies, and gives each file as a `File`. Any site can make a browser post one, with its
   * cookies.
   * @default false
   */
  multipart?: boolean | undefined;
  /**
   * The largest multipart body, with all its files. They are held in memory.
   * @default `limit` where that is given, and otherwise '10mb'
   */
  uploadLimit?: number | string | undefined;
  /**
   * The most files in a multipart body.
   * @default 20
   */
  maxFiles?: number | undefined;
  /**
   * The most parts in a multipart body, files included.
   * @default 1000
   */
  maxParts?: number | undefined;
}

export type BodyLimits = Omit<BodyOptions, 'urlencoded' | 'multipart'>;

export const LIMIT_RULES = {
  limit: SIZE,
  uploadLimit: SIZE,
  maxFiles: wholeNumber(0),
  maxParts: wholeNumber(1),
};

export const BODY_RULES = { ...LIMIT_RULES, urlencoded: FLAG, multipart: FLAG };

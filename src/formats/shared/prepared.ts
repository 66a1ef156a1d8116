import { memoByText } from '../../values/memo';

/**
 * Text that is encoded once, and then copied eight bytes at a time as floats. That is safe because no valid UTF-8 has
 * the bits of a NaN, which copying could change.
 */
export class Prepared {
  readonly length: number;
  readonly words: readonly number[];

  constructor(text: string) {
    this.length = Buffer.byteLength(text);
    const bytes = Buffer.alloc(8 * Math.ceil(this.length / 8));
    bytes.write(text);
    const words = [];
    for (let start = 0; start < bytes.length; start += 8) words.push(bytes.readDoubleLE(start));
    this.words = words;
  }
}

/** `"name":` */
export const prepareKey = (name: string): Prepared => new Prepared(`${JSON.stringify(name)}:`);
export const keyOf = memoByText(prepareKey);

export function prepareKeys<Name extends string>(...names: Name[]): Record<Name, Prepared> {
  return Object.fromEntries(names.map((name) => [name, prepareKey(name)])) as Record<Name, Prepared>;
}

/** An object's text without its last `depth` closing brackets, so that more members can follow. */
export function prepareStart(object: object, depth = 1): Prepared {
  return new Prepared(`${JSON.stringify(object).slice(0, -depth)},`);
}

import { memoByText } from '../../values/memo';

/** Text that is encoded once and then copied four bytes at a time. */
export class Prepared {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    this.length = Buffer.byteLength(text);
    const bytes = Buffer.alloc(4 * Math.ceil(this.length / 4));
    bytes.write(text);
    this.words = Int32Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readInt32LE(4 * index));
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

import { parseMediaType, type MediaType } from '../syntax';

/** busboy reads no more of a part's headers than this. */
const MAX_HEADER_BYTES = 80 * 1024;

/**
 * Finds the Content-Type of each part, in a body that comes in chunks. busboy does not tell a part's charset,
 * nor whether the part had that header, and it passes over a part without a name in silence.
 */
export class PartHeaders {
  /** One entry for each delimiter so far, the closing one included. */
  readonly types: (MediaType | undefined)[] = [];
  readonly #delimiter: Buffer;
  /** The last bytes so far, which may be the start of a delimiter. The first delimiter needs no line break. */
  #tail = Buffer.from('\r\n');
  /** The headers of the latest part, until their end has been seen. */
  #headers: string | undefined;

  constructor(boundary: string) {
    this.#delimiter = Buffer.from(`\r\n--${boundary}`);
  }

  write(chunk: Buffer): void {
    const { length } = this.#delimiter;
    const bytes = Buffer.concat([this.#tail, chunk]);
    let start = 0;
    for (let found; (found = bytes.indexOf(this.#delimiter, start)) >= 0; start = found + length) {
      this.#read(bytes.subarray(start, found));
      this.types.push(undefined);
      this.#headers = '';
    }
    const end = Math.max(start, bytes.length - length + 1);
    this.#read(bytes.subarray(start, end));
    this.#tail = bytes.subarray(end);
  }

  #read(bytes: Buffer): void {
    if (this.#headers === undefined) return;
    const text = this.#headers + bytes.toString('latin1', 0, MAX_HEADER_BYTES);
    const end = text.indexOf('\r\n\r\n');
    this.#headers = end < 0 && text.length < MAX_HEADER_BYTES ? text : undefined;
    if (end < 0) return;
    const [, type = ''] = /\r\ncontent-type:((?:.|\r\n[ \t])*)/i.exec(text.slice(0, end)) ?? [];
    this.types[this.types.length - 1] = parseMediaType(type);
  }
}

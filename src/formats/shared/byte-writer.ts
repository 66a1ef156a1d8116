import { codeAt } from '../../values/text';
import { Prepared } from './prepared';

const INITIAL_SIZE = 64 * 1024;
const MAX_KEPT_SIZE = 1024 * 1024;

/** What a format writes in place of the characters that its text cannot hold. */
export class Escapes {
  /** 1 at the code of each ASCII character that is replaced. */
  readonly marks: Uint8Array;
  readonly #ascii: readonly Prepared[];

  /** `replace` is given each ASCII character, and any half of a surrogate pair that stands alone. */
  constructor(private readonly replace: (character: string) => string) {
    const ascii = Array.from({ length: 0x80 }, (_, code) => String.fromCharCode(code));
    this.marks = Uint8Array.from(ascii, (character) => Number(replace(character) !== character));
    this.#ascii = ascii.map((character) => new Prepared(replace(character)));
  }

  of(code: number): Prepared {
    return this.#ascii[code] ?? new Prepared(this.replace(String.fromCharCode(code)));
  }
}

let idle: { bytes: Buffer; view: DataView } | undefined;

/**
 * Writes one document as UTF-8, into a buffer that the next writer takes over. A document that is built as a
 * string has to be joined, measured and encoded, and one Chinese character in it doubles the cost of all that.
 */
export class ByteWriter {
  protected bytes = idle?.bytes ?? Buffer.allocUnsafeSlow(INITIAL_SIZE);
  protected length = 0;
  private view = idle?.view ?? new DataView(this.bytes.buffer);

  constructor() {
    idle = undefined;
  }

  /** Ends the document. */
  toText(): string {
    this.release();
    return this.bytes.toString('utf8', 0, this.length);
  }

  /** Ends the document. */
  toBytes(): Buffer {
    const written = this.bytes.subarray(0, this.length);
    return this.release() ? Buffer.from(written) : written;
  }

  add({ words, length }: Prepared): this {
    this.reserve(length + 7);
    const { view, length: start } = this;
    for (let index = 0; index < words.length; index++) {
      view.setFloat64(start + 8 * index, words[index] ?? 0, true);
    }
    this.length = start + length;
    return this;
  }

  text(text: string, escapes: Escapes): void {
    let index = this.copy(text, 0, escapes.marks);
    while (index >= 0) {
      this.add(escapes.of(codeAt(text, index)));
      index = this.copy(text, index + 1, escapes.marks);
    }
  }

  protected byte(code: number): this {
    this.reserve(1)[this.length++] = code;
    return this;
  }

  protected reserve(count: number): Buffer {
    if (this.length + count > this.bytes.length) this.grow(count);
    return this.bytes;
  }

  /** Encodes text up to the first character that must be replaced, and gives its index, or -1. */
  private copy(text: string, start: number, marks: Uint8Array): number {
    const { length } = text;
    const bytes = this.reserve(3 * (length - start));
    const { view } = this;
    let position = this.length;
    let index = start;
    // Ids, hrefs and timestamps have nothing to encode, and go four characters at a time.
    for (; index + 3 < length; index += 4, position += 4) {
      const a = codeAt(text, index);
      const b = codeAt(text, index + 1);
      const c = codeAt(text, index + 2);
      const d = codeAt(text, index + 3);
      if ((a | b | c | d) >= 0x80 || (marks[a] ?? 1) | (marks[b] ?? 1) | (marks[c] ?? 1) | (marks[d] ?? 1)) {
        break;
      }
      view.setInt32(position, a | (b << 8) | (c << 16) | (d << 24), true);
    }
    for (; index < length; index++) {
      const code = codeAt(text, index);
      if (code < 0x80) {
        if (marks[code] === 1) break;
        bytes[position++] = code;
      } else if (code < 0x800) {
        bytes[position++] = 0xc0 | (code >> 6);
        bytes[position++] = 0x80 | (code & 0x3f);
      } else if (code < 0xd800 || code > 0xdfff) {
        bytes[position++] = 0xe0 | (code >> 12);
        bytes[position++] = 0x80 | ((code >> 6) & 0x3f);
        bytes[position++] = 0x80 | (code & 0x3f);
      } else {
        const point = text.codePointAt(index) ?? code;
        if (point <= 0xffff) break;
        index++;
        bytes[position++] = 0xf0 | (point >> 18);
        bytes[position++] = 0x80 | ((point >> 12) & 0x3f);
        bytes[position++] = 0x80 | ((point >> 6) & 0x3f);
        bytes[position++] = 0x80 | (point & 0x3f);
      }
    }
    this.length = position;
    return index < length ? index : -1;
  }

  private grow(count: number): void {
    const bytes = Buffer.alloc(Math.max(4 * this.bytes.length, this.length + count));
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** Ends the use of the buffer. Returns whether it is kept for the next writer. */
  private release(): boolean {
    const { bytes, view } = this;
    if (bytes.length <= MAX_KEPT_SIZE) idle = { bytes, view };
    return idle?.bytes === bytes;
  }
}

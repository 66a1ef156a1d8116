import type { Json } from '../../values/json';
import { Prepared } from './prepared';

const [QUOTE, COMMA, BACKSLASH, SPACE] = [0x22, 0x2c, 0x5c, 0x20];
const NEEDS_NO_ESCAPE = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(code >= SPACE && code !== QUOTE && code !== BACKSLASH),
);
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const [TRUE, FALSE, NULL] = [new Prepared('true,'), new Prepared('false,'), new Prepared('null,')];
/** Beyond this, the engine's own loop makes up for the cost of calling it. */
const LONG_TEXT = 200;
const INITIAL_SIZE = 64 * 1024;
const MAX_KEPT_SIZE = 1024 * 1024;

/**
 * Writes JSON into a buffer, which is faster than building a document for `JSON.stringify` or joining
 * strings. Every value is written with a comma after it, and closing takes the last one back.
 */
export class JsonWriter {
  static #idle: JsonWriter | undefined;
  #bytes = Buffer.allocUnsafeSlow(INITIAL_SIZE);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;

  /** The one value that `write` writes, as text. */
  static text(write: (out: JsonWriter) => void): string {
    return JsonWriter.#run(write).toString();
  }

  static bytes(write: (out: JsonWriter) => void): Buffer {
    const bytes = JsonWriter.#run(write);
    return bytes.buffer.byteLength > MAX_KEPT_SIZE ? bytes : Buffer.from(bytes);
  }

  /** The result is a view of a buffer that the next run will use again, unless it is too large to keep. */
  static #run(write: (out: JsonWriter) => void): Buffer {
    const out = JsonWriter.#idle ?? new JsonWriter();
    JsonWriter.#idle = undefined;
    out.rewind(0);
    write(out);
    if (out.#bytes.length <= MAX_KEPT_SIZE) JsonWriter.#idle = out;
    return out.#bytes.subarray(0, out.#length - 1);
  }

  get position(): number {
    return this.#length;
  }

  /** Takes back all that was written since that position. */
  rewind(position: number): void {
    this.#length = position;
  }

  openObject(): this {
    this.#reserve(1)[this.#length++] = OPEN_OBJECT;
    return this;
  }

  closeObject(): void {
    this.#close(CLOSE_OBJECT);
  }

  openArray(): this {
    this.#reserve(1)[this.#length++] = OPEN_ARRAY;
    return this;
  }

  closeArray(): void {
    this.#close(CLOSE_ARRAY);
  }

  /** A key, or any other piece of JSON. */
  add({ words, length }: Prepared): this {
    this.#reserve(length + 3);
    const view = this.#view;
    const start = this.#length;
    for (let index = 0; index < words.length; index++) {
      view.setInt32(start + 4 * index, words[index] ?? 0, true);
    }
    this.#length = start + length;
    return this;
  }

  value(value: Json | object): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.#ascii(String(value));
    else if (typeof value === 'boolean') this.add(value ? TRUE : FALSE);
    else if (value === null) this.add(NULL);
    else this.json(JSON.stringify(value));
  }

  string(text: string): void {
    const start = this.#length;
    this.#reserve(1)[this.#length++] = QUOTE;
    if (text.length < LONG_TEXT && this.endString(text, NEEDS_NO_ESCAPE)) return;
    this.#length = start;
    this.json(JSON.stringify(text));
  }

  /** Finishes an open string with this text, unless it has a character whose code is not 1 in `allowed`. */
  endString(text: string, allowed: Uint8Array): boolean {
    const { length } = text;
    const bytes = this.#reserve(length + 2);
    let position = this.#length;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code > 127 || allowed[code] !== 1) return false;
      bytes[position++] = code;
    }
    bytes[position++] = QUOTE;
    bytes[position++] = COMMA;
    this.#length = position;
    return true;
  }

  /** A value that is JSON text already. */
  json(text: string): void {
    const bytes = this.#reserve(3 * text.length + 1);
    const written = bytes.write(text, this.#length);
    this.#length += written;
    bytes[this.#length++] = COMMA;
  }

  #ascii(text: string): void {
    const bytes = this.#reserve(text.length + 1);
    let position = this.#length;
    for (let index = 0; index < text.length; index++) bytes[position++] = text.charCodeAt(index);
    bytes[position++] = COMMA;
    this.#length = position;
  }

  #close(bracket: number): void {
    const bytes = this.#reserve(2);
    let position = this.#length;
    if (bytes[position - 1] === COMMA) position--;
    bytes[position++] = bracket;
    bytes[position++] = COMMA;
    this.#length = position;
  }

  #reserve(count: number): Buffer {
    if (this.#length + count > this.#bytes.length) this.#grow(count);
    return this.#bytes;
  }

  #grow(count: number): void {
    const bytes = Buffer.alloc(Math.max(4 * this.#bytes.length, this.#length + count));
    this.#bytes.copy(bytes, 0, 0, this.#length);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}

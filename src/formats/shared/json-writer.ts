import { isList, type Json, type JsonObject } from '../../values/json';
import { encodeNumber, encodeString, NUMBER_LENGTH } from './json-scalars';
import { keyOf, Prepared } from './prepared';

const [COMMA, COLON] = [0x2c, 0x3a];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const [TRUE, FALSE, NULL] = [new Prepared('true,'), new Prepared('false,'), new Prepared('null,')];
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
    out.#length = 0;
    write(out);
    if (out.#bytes.length <= MAX_KEPT_SIZE) JsonWriter.#idle = out;
    return out.#bytes.subarray(0, out.#length - 1);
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
    this.#reserve(length + 7);
    const view = this.#view;
    const start = this.#length;
    for (let index = 0; index < words.length; index++) {
      view.setFloat64(start + 8 * index, words[index] ?? 0, true);
    }
    this.#length = start + length;
    return this;
  }

  /** As `JSON.stringify` would write it. `rename` gives the keys of its objects, at any depth. */
  value(value: Json | object, rename?: (key: string) => string): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number')
      this.#endAt(encodeNumber(value, this.#reserve(NUMBER_LENGTH + 1), this.#length));
    else if (typeof value === 'boolean') this.add(value ? TRUE : FALSE);
    else if (value === null) this.add(NULL);
    else if (isList(value)) this.#list(value as readonly (Json | undefined)[], rename);
    else this.#object(value as JsonObject, rename);
  }

  /** The members of a resource's state, whose keys come again with every resource. */
  members(state: JsonObject, keys = keyOf, rename?: (key: string) => string): void {
    for (const key in state) this.add(keys(key)).value(state[key] ?? null, rename);
  }

  string(text: string): void {
    const end = encodeString(text, this.#reserve(3 * text.length + 3), this.#view, this.#length);
    if (end < 0) this.json(JSON.stringify(text));
    else this.#endAt(end);
  }

  /** A value that is JSON text already. */
  json(text: string): void {
    this.#endAt(this.#length + this.#reserve(3 * text.length + 1).write(text, this.#length));
  }

  #list(list: readonly (Json | undefined)[], rename?: (key: string) => string): void {
    this.openArray();
    for (const item of list) this.value(item ?? null, rename);
    this.closeArray();
  }

  /** Its keys may be data, such as ids, so they are not prepared. */
  #object(object: JsonObject, rename?: (key: string) => string): void {
    if (typeof object.toJSON === 'function') {
      this.json(JSON.stringify(object));
      return;
    }
    this.openObject();
    for (const key in object) {
      const value = object[key];
      if (value === undefined) continue;
      this.string(rename ? rename(key) : key);
      this.#bytes[this.#length - 1] = COLON;
      this.value(value, rename);
    }
    this.closeObject();
  }

  #endAt(position: number): void {
    this.#bytes[position] = COMMA;
    this.#length = position + 1;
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

import { isList, type Json, type JsonObject } from '../../values/json';
import { ByteWriter, Escapes } from './byte-writer';
import { encodeNumber, NUMBER_LENGTH } from './json-number';
import { keyOf, Prepared } from './prepared';

const [QUOTE, COMMA, COLON] = [0x22, 0x2c, 0x3a];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const [TRUE, FALSE, NULL] = [new Prepared('true,'), new Prepared('false,'), new Prepared('null,')];
const ESCAPES = new Escapes((character) => JSON.stringify(character).slice(1, -1));

/** Writes JSON. Every value is followed by a comma, and closing an object or array removes the last comma. */
export class JsonWriter extends ByteWriter {
  /** A writer that holds the one value which `write` writes. */
  static of(write: (out: JsonWriter) => void): JsonWriter {
    const out = new JsonWriter();
    write(out);
    out.length--;
    return out;
  }

  openObject(): this {
    return this.byte(OPEN_OBJECT);
  }

  closeObject(): void {
    this.#close(CLOSE_OBJECT);
  }

  openArray(): this {
    return this.byte(OPEN_ARRAY);
  }

  closeArray(): void {
    this.#close(CLOSE_ARRAY);
  }

  /** As `JSON.stringify` would write it. `rename` gives the keys of its objects, at any depth. */
  value(value: Json | object, rename?: (key: string) => string): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.#number(value);
    else if (typeof value === 'boolean') this.add(value ? TRUE : FALSE);
    else if (value === null) this.add(NULL);
    else if (isList(value)) this.#list(value as readonly (Json | undefined)[], rename);
    else this.#object(value as JsonObject, rename);
  }

  /**
   * Writes the members of a resource's state. Every resource of a type has the same keys, so their encoding is
   * cached.
   */
  members(state: JsonObject, keys = keyOf, rename?: (key: string) => string): void {
    for (const key in state) this.add(keys(key)).value(state[key] ?? null, rename);
  }

  string(text: string): void {
    this.byte(QUOTE).text(text, ESCAPES);
    const bytes = this.reserve(2);
    const position = this.length;
    bytes[position] = QUOTE;
    bytes[position + 1] = COMMA;
    this.length = position + 2;
  }

  #number(number: number): void {
    this.length = encodeNumber(number, this.reserve(NUMBER_LENGTH), this.length);
    this.byte(COMMA);
  }

  #list(list: readonly (Json | undefined)[], rename?: (key: string) => string): void {
    this.openArray();
    for (const item of list) this.value(item ?? null, rename);
    this.closeArray();
  }

  /** A nested object's keys may be data, such as ids, so their encoding is not cached. */
  #object(object: JsonObject, rename?: (key: string) => string): void {
    if (typeof object.toJSON === 'function') {
      this.value(JSON.parse(JSON.stringify(object)) as Json, rename);
      return;
    }
    this.openObject();
    for (const key in object) {
      const value = object[key];
      if (value === undefined) continue;
      this.string(rename ? rename(key) : key);
      this.bytes[this.length - 1] = COLON;
      this.value(value, rename);
    }
    this.closeObject();
  }

  #close(bracket: number): void {
    const bytes = this.reserve(2);
    let position = this.length;
    if (bytes[position - 1] === COMMA) position--;
    bytes[position++] = bracket;
    bytes[position++] = COMMA;
    this.length = position;
  }
}

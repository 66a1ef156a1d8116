const HTML_ESCAPES: Readonly<Record<string, string>> = { '<': '\\u003c', '>': '\\u003e', '&': '\\u0026' };

/**
 * Indents JSON text as `JSON.stringify` would, and escapes what HTML could mistake for markup. It works on
 * text, so that it serves every formatter, and takes one document in any number of pieces, for streams.
 */
export class JsonLayout {
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  /** An empty object or array stays on one line, so the break after a bracket waits for what follows. */
  #hasJustOpened = false;

  constructor(
    private readonly indent: string,
    private readonly escapesHtml: boolean,
  ) {}

  apply(piece: string): string {
    const text = this.indent ? this.#indented(piece) : piece;
    return this.escapesHtml ? text.replace(/[<>&]/g, (character) => HTML_ESCAPES[character] ?? '') : text;
  }

  #indented(piece: string): string {
    let text = '';
    let copied = 0;
    for (let index = 0; index < piece.length; index++) {
      const character = piece.charAt(index);
      if (this.#isInString) {
        this.#isInString = this.#isEscaped || character !== '"';
        this.#isEscaped = !this.#isEscaped && character === '\\';
        continue;
      }
      const written = this.#outsideString(character);
      if (written === character) continue;
      text += piece.slice(copied, index) + written;
      copied = index + 1;
    }
    return text + piece.slice(copied);
  }

  #outsideString(character: string): string {
    if (character <= ' ') return '';
    const isFirst = this.#hasJustOpened;
    this.#hasJustOpened = character === '{' || character === '[';
    this.#isInString = character === '"';
    if (character === '}' || character === ']') {
      this.#depth = Math.max(0, this.#depth - 1);
      return isFirst ? character : this.#lineBreak() + character;
    }
    if (character === ',') return `,${this.#lineBreak()}`;
    if (character === ':') return ': ';
    const written = isFirst ? this.#lineBreak() + character : character;
    if (this.#hasJustOpened) this.#depth++;
    return written;
  }

  #lineBreak(): string {
    return `\n${this.indent.repeat(this.#depth)}`;
  }
}

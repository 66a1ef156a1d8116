import type { Readable } from 'node:stream';
import type { BusboyConstructor, BusboyInstance } from '@fastify/busboy';
import { wordedProblem } from '../model/worded-problem';
import { baseName } from '../schema/input/files';
import { isList, ownMember, put } from '../values/json';
import { show } from '../values/usage-error';
import { phrase, type Phrase } from '../words/phrase';
import { SequenceCounter } from './sequence-counter';

export interface MultipartLimits {
  /** Bytes of all the parts that are no files. */
  readonly text: number;
  readonly files: number;
  readonly parts: number;
}

const REPLACEMENT = '\uFFFD';
const BATCH_BYTES = 256 * 1024;
const BATCH_CHUNKS = 1024;

/** Loaded by the first route that takes files, so that other applications never load it. */
export function loadBusboy(): BusboyConstructor {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it for everyone
  return require('@fastify/busboy') as BusboyConstructor;
}

/** Reads a `multipart/form-data` body as state: text and `File`s, with a repeated name as a list. */
export class MultipartReader {
  readonly #parser: BusboyInstance;
  readonly #parts: { name: string; value: string | File | undefined }[] = [];
  readonly #replacements = new SequenceCounter(REPLACEMENT);
  readonly #delimiters: SequenceCounter;
  readonly #outcome: Promise<void>;
  #settle: (() => void) | undefined;
  #refusal: Error | undefined;
  #files = 0;
  #textBytes = 0;

  constructor(
    boundary: string,
    private readonly limits: MultipartLimits,
  ) {
    this.#delimiters = new SequenceCounter(`\r\n--${boundary}`, '\r\n');
    this.#outcome = new Promise((resolve) => (this.#settle = resolve));
    this.#parser = new (loadBusboy())({
      headers: { 'content-type': `multipart/form-data; boundary="${boundary}"` },
      limits: { fieldSize: limits.text, parts: limits.parts },
    })
      .on('field', (name, text, _, isCut, encoding) => this.#addText(name, text, isCut, encoding))
      .on('file', (name, stream, fileName, encoding, type) =>
        this.#addFile(name, stream, fileName, encoding, type),
      )
      .on('partsLimit', () =>
        this.#refuse(413, phrase('The body has more than {max} parts.', { max: limits.parts })),
      )
      .on('error', () =>
        this.#refuse(400, phrase('The body cannot be read. It ends before its closing boundary.')),
      )
      .on('finish', () => this.#settle?.());
  }

  /** Throws as soon as the body is refused. */
  write(chunk: Buffer): void {
    if (this.#refusal) throw this.#refusal;
    this.#replacements.write(chunk);
    this.#delimiters.write(chunk);
    this.#parser.write(chunk);
  }

  async end(): Promise<Record<string, unknown>> {
    this.#parser.end();
    await this.#outcome;
    // busboy says nothing of a part whose Content-Disposition is missing or of no use to it.
    if (this.#parts.length < this.#delimiters.count - 1) this.#refuseNameless();
    if (this.#refusal) throw this.#refusal;
    const state: Record<string, unknown> = {};
    for (const { name, value } of this.#parts) {
      if (value === undefined) continue;
      const earlier = ownMember(state, name);
      put(
        state,
        name,
        earlier === undefined ? value : isList(earlier) ? [...earlier, value] : [earlier, value],
      );
    }
    return state;
  }

  #addText(name: string | undefined, text: string, isCut: boolean, encoding: string): void {
    const { text: max } = this.limits;
    if (!this.#isReadable(name, encoding)) return;
    if (isCut || (this.#textBytes += Buffer.byteLength(text)) > max) {
      this.#refuse(413, phrase('The text in the body is larger than the limit of {max} bytes.', { max }));
    } else if (!this.#replacements.count && text.includes(REPLACEMENT)) {
      // busboy has put it in the place of a byte that the charset does not have.
      const template =
        'The body cannot be read. The part {name} is not valid text. Send UTF-8, or name its charset.';
      this.#refuse(400, phrase(template, { name: show(name) }));
    } else {
      this.#parts.push({ name: unescaped(name), value: text });
    }
  }

  #addFile(
    name: string | undefined,
    stream: Readable,
    fileName: string | undefined,
    encoding: string,
    type: string,
  ): void {
    // The parser reports the same fault.
    stream.on('error', () => undefined);
    if (!this.#isReadable(name, encoding)) return void stream.resume();
    const part = { name: unescaped(name), value: undefined as File | undefined };
    this.#parts.push(part);
    gather(stream, (content) => {
      // This is what a browser sends for a control with no file chosen.
      if (!fileName && !content.length) return;
      const { files: max } = this.limits;
      if (++this.#files > max) this.#refuse(413, phrase('The body has more than {max} files.', { max }));
      else part.value = new File(content, baseName(unescaped(fileName ?? '')), { type });
    });
  }

  #isReadable(name: string | undefined, encoding: string): name is string {
    if (name === undefined) {
      this.#refuseNameless();
    } else if (!/^(?:[78]bit|binary)$/.test(encoding)) {
      const template =
        'The body cannot be read. The part {name} has the Content-Transfer-Encoding {encoding}. Send its bytes as they are.';
      this.#refuse(400, phrase(template, { name: show(name), encoding: show(encoding) }));
    }
    return !this.#refusal;
  }

  #refuseNameless(): void {
    this.#refuse(400, phrase('The body cannot be read. One of its parts has no name.'));
  }

  #refuse(status: 400 | 413, detail: Phrase): void {
    this.#refusal ??= wordedProblem({ status, detail });
    this.#parts.length = 0;
    this.#settle?.();
  }
}

/** A Blob copies its bytes. Making one of each batch lets the chunks go, so that no file is in memory twice. */
function gather(stream: Readable, done: (content: Blob[]) => void): void {
  const blobs: Blob[] = [];
  let batch: Buffer[] = [];
  let size = 0;
  const flush = () => {
    if (size) blobs.push(new Blob([Buffer.concat(batch)]));
    [batch, size] = [[], 0];
  };
  stream.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (batch.push(chunk) === BATCH_CHUNKS || size >= BATCH_BYTES) flush();
  });
  stream.on('end', () => {
    flush();
    done(blobs);
  });
}

/** HTML has a browser escape these three characters in a name, and no others. */
const unescaped = (name: string) => name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);

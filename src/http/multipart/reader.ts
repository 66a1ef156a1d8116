import type { Readable } from 'node:stream';
import type { BusboyConstructor, BusboyInstance } from '@fastify/busboy';
import { wordedProblem } from '../../model/worded-problem';
import { show } from '../../values/usage-error';
import { phrase, type Phrase } from '../../words/phrase';
import type { MediaType } from '../syntax';
import { PartHeaders } from './headers';
import {
  looksLikeFile,
  mayBeText,
  Multipart,
  tooManyFiles,
  tooMuchText,
  type MultipartLimits,
  type Part,
} from './state';

const BATCH_BYTES = 256 * 1024;

/** Loaded by the first route that takes files, so that other applications never load it. */
export function loadBusboy(): BusboyConstructor {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it for everyone
  return require('@fastify/busboy') as BusboyConstructor;
}

/** Splits a `multipart/form-data` body into parts as it arrives, and refuses it once it passes a limit. */
export class MultipartReader {
  readonly #parser: BusboyInstance;
  readonly #headers: PartHeaders;
  /** `undefined` for a part that has not ended, and for a file control with no file chosen. */
  readonly #parts: (Omit<Part, 'declared'> | undefined)[] = [];
  readonly #outcome: Promise<void>;
  #settle: (() => void) | undefined;
  #refusal: Error | undefined;
  #files = 0;
  #textBytes = 0;

  constructor(
    { parameters }: MediaType,
    private readonly limits: MultipartLimits,
  ) {
    const boundary = parameters.get('boundary');
    // RFC 2046 allows 70 characters. Some clients use more, and busboy takes about three times that.
    if (!boundary || !/^[ !#-[\]-~]{1,200}$/.test(boundary)) {
      throw malformed(
        phrase(
          'The body cannot be read. Its Content-Type names no boundary. Let your client set that header.',
        ),
      );
    }
    this.#headers = new PartHeaders(boundary);
    this.#outcome = new Promise((resolve) => (this.#settle = resolve));
    this.#parser = new (loadBusboy())({
      headers: { 'content-type': `multipart/form-data; boundary="${boundary}"` },
      // busboy gives the bytes only of a file. It would decode a field itself, and hide bad bytes.
      isPartAFile: () => true,
    })
      .on('file', (name, stream, fileName, encoding, type) =>
        this.#add(name, stream, fileName, encoding, type),
      )
      .on('error', () =>
        this.#refuse(malformed(phrase('The body cannot be read. It ends before its closing boundary.'))),
      )
      .on('finish', () => this.#settle?.());
  }

  /** Throws as soon as the body is refused. */
  write(chunk: Buffer): void {
    const { parts: max } = this.limits;
    this.#headers.write(chunk);
    if (this.#headers.types.length - 1 > max) {
      this.#refuse(
        wordedProblem({ status: 413, detail: phrase('The body has more than {max} parts.', { max }) }),
      );
    }
    if (this.#refusal) throw this.#refusal;
    this.#parser.write(chunk);
  }

  async end(): Promise<Multipart> {
    this.#parser.end();
    await this.#outcome;
    const { types } = this.#headers;
    // busboy passes over a part whose Content-Disposition is missing or is not `form-data`.
    if (this.#parts.length < types.length - 1) this.#refuse(nameless());
    if (this.#refusal) throw this.#refusal;
    const parts = this.#parts.flatMap((part, index) => (part ? [{ ...part, declared: types[index] }] : []));
    return new Multipart(parts, this.limits);
  }

  #add(
    name: string | undefined,
    stream: Readable,
    fileName: string | undefined,
    encoding: string,
    essence: string,
  ): void {
    // The parser emits the same error.
    stream.on('error', () => undefined);
    if (name === undefined) {
      this.#refuse(nameless());
    } else if (!/^(?:[78]bit|binary)$/.test(encoding)) {
      const template =
        'The body cannot be read. The part {name} has the Content-Transfer-Encoding {encoding}. Send its bytes as they are.';
      this.#refuse(malformed(phrase(template, { name: show(name), encoding: show(encoding) })));
    }
    if (name === undefined || this.#refusal) return void stream.resume();
    const { limits } = this;
    const isFile = looksLikeFile(fileName, essence);
    if (!isFile && essence === 'text/plain') {
      stream.on('data', ({ length }: Buffer) => {
        if ((this.#textBytes += length) > limits.text) this.#refuse(tooMuchText(limits.text));
      });
    }
    const index = this.#parts.push(undefined) - 1;
    const mostText = isFile ? limits.text : Infinity;
    gather(stream, mayBeText(fileName, essence) ? mostText : -1, (content, size) => {
      // This is what a browser sends for a control with no file chosen.
      if (isFile && !fileName && !size) return;
      if (isFile && ++this.#files > limits.files) this.#refuse(tooManyFiles(limits.files));
      this.#parts[index] = {
        name: unescaped(name),
        fileName: fileName && unescaped(fileName),
        essence,
        content,
      };
    });
  }

  #refuse(problem: Error): void {
    this.#refusal ??= problem;
    this.#parts.length = 0;
    this.#settle?.();
  }
}

const malformed = (detail: Phrase) => wordedProblem({ status: 400, detail });

const nameless = () => malformed(phrase('The body cannot be read. One of its parts has no name.'));

/**
 * Collects a part: as a Buffer up to `mostText` bytes, and otherwise as Blobs. A Blob copies its bytes, so
 * making one of each batch lets the chunks go, and a large file is never in memory twice.
 */
function gather(
  stream: Readable,
  mostText: number,
  done: (content: Part['content'], size: number) => void,
): void {
  const blobs: Blob[] = [];
  let batch: Buffer[] = [];
  let [size, flushed] = [0, 0];
  const flush = () => {
    blobs.push(new Blob([Buffer.concat(batch)]));
    [batch, flushed] = [[], size];
  };
  stream.on('data', (chunk: Buffer) => {
    batch.push(chunk);
    size += chunk.length;
    if (size > mostText && size - flushed >= BATCH_BYTES) flush();
  });
  stream.on('end', () => {
    if (size > mostText) flush();
    done(size > mostText ? blobs : Buffer.concat(batch), size);
  });
}

/** HTML has a browser escape these three characters in a name, and no others. */
const unescaped = (name: string) => name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);

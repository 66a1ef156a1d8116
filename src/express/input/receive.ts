import type { Readable, Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { Request } from 'express';
import { MultipartReader } from '../../http/multipart/reader';
import type { Multipart, MultipartLimits } from '../../http/multipart/state';
import type { MediaType } from '../../http/syntax';
import type { Problem } from '../../model/problem';
import { show } from '../../values/usage-error';
import { rule } from '../../values/options';
import { wordedProblem } from '../../model/worded-problem';
import { phrase, type Phrase } from '../../words/phrase';

const UNITS = new Map([
  ['b', 1],
  ['kb', 1024],
  ['mb', 1024 ** 2],
  ['gb', 1024 ** 3],
]);

const INFLATERS = new Map<string, (() => Transform) | undefined>([
  ['gzip', zlib.createGunzip],
  ['deflate', zlib.createInflate],
  ['br', zlib.createBrotliDecompress],
  // Node has it from version 22.
  ['zstd', (zlib as { createZstdDecompress?: () => Transform }).createZstdDecompress],
]);

export function toBytes(limit: unknown): number {
  if (typeof limit !== 'string') return typeof limit === 'number' ? limit : NaN;
  const [, amount, unit = 'b'] = /^(\d+(?:\.\d+)?) ?([kmg]?b)?$/.exec(limit.toLowerCase()) ?? [];
  return Math.floor(Number(amount) * (UNITS.get(unit) ?? 1));
}

export const SIZE = rule('a number of bytes, or a size such as "100kb"', (value) => {
  const bytes = toBytes(value);
  return Number.isSafeInteger(bytes) && bytes > 0;
});

export const declaredLength = (req: Request): number => Number(req.headers['content-length'] ?? 0);

/** From HTTP/2 on, a body needs no header to announce it. */
export function mayHaveBody(req: Request): boolean {
  const { 'content-length': length, 'transfer-encoding': coding } = req.headers;
  return coding !== undefined || (length === undefined ? req.httpVersionMajor >= 2 : Number(length) > 0);
}

/** A usage error of the application's, so the client gets a 500. */
export const consumedEarlier = (): Error =>
  new Error(
    'The request has a body, but earlier middleware read it and left nothing in req.body. Put validate or readBody first, or have that middleware set req.body.',
  );

/**
 * Gives a request's bytes, inflated, to `take`, which may throw to refuse the rest. Express's own parser would
 * report no body where the client has hung up, and where HTTP/2 gives no length.
 */
function receive(req: Request, limit: number, take: (chunk: Buffer) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const declared = declaredLength(req);
    if (declared > limit) throw tooLarge(limit);
    if (wasReset(req) || req.destroyed) throw endedEarly();
    // Earlier middleware may have read bytes and put them back. Only a Content-Length lets us check that.
    const wasTouched = req.readableDidRead;
    if (req.readableEncoding || (wasTouched && !declared)) throw consumedEarlier();
    const encoding = req.headers['content-encoding']?.toLowerCase() || 'identity';
    const inflater = encoding === 'identity' ? undefined : inflaterFor(encoding);
    const source: Readable = inflater ? req.pipe(inflater) : req;
    const blocks = new Blocks(take);
    let [size, compressedSize] = [0, 0];

    const refuse = (error: Error) => {
      source.off('data', onData).off('end', onEnd);
      req.off('data', onCompressedData);
      if (inflater) req.unpipe(inflater);
      inflater?.destroy();
      // A client may read the answer only once it has sent everything.
      req.resume();
      reject(error);
    };
    const onData = (chunk: Buffer) => {
      try {
        if ((size += chunk.length) > limit) throw tooLarge(limit);
        // Most bodies come in one chunk, which need not be copied.
        if (!inflater && chunk.length === declared) take(chunk);
        else blocks.write(chunk);
      } catch (error) {
        refuse(error as Error);
      }
    };
    // Compressed input can go on for ever and inflate to nothing, so it is counted too.
    const onCompressedData = (chunk: Buffer) => {
      if ((compressedSize += chunk.length) > limit) refuse(tooLarge(limit));
    };
    const onEnd = () => {
      try {
        const isShort = !inflater && size < declared;
        if (isShort && wasTouched) throw consumedEarlier();
        if (isShort || wasReset(req)) throw endedEarly();
        blocks.flush();
        resolve();
      } catch (error) {
        refuse(error as Error);
      }
    };
    source.on('data', onData).on('end', onEnd);
    if (inflater) req.on('data', onCompressedData);
    req.on('close', () => {
      if (!req.readableEnded) refuse(endedEarly());
    });
    inflater?.on('error', (cause) => {
      refuse(unreadable(phrase('It is not valid {encoding}.', { encoding }), cause));
    });
    req.resume();
  });
}

const BLOCK_BYTES = 16 * 1024;

/** Copies small chunks into blocks. A chunk costs some 200 bytes of heap, and a client may send one for each byte. */
class Blocks {
  #block: Buffer | undefined;
  #used = 0;

  constructor(private readonly take: (block: Buffer) => void) {}

  write(chunk: Buffer): void {
    if (this.#used + chunk.length > BLOCK_BYTES) this.flush();
    if (chunk.length > BLOCK_BYTES) this.take(chunk);
    else this.#used += chunk.copy((this.#block ??= Buffer.allocUnsafe(BLOCK_BYTES)), this.#used);
  }

  flush(): void {
    if (!this.#block || !this.#used) return;
    const filled = Buffer.from(this.#block.subarray(0, this.#used));
    this.#used = 0;
    this.take(filled);
  }
}

export async function receiveBytes(req: Request, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await receive(req, limit, (chunk) => chunks.push(chunk));
  return (chunks.length === 1 ? chunks[0] : undefined) ?? Buffer.concat(chunks);
}

export interface UploadLimits extends MultipartLimits {
  /** Bytes of the whole body. */
  readonly body: number;
}

/** The parts of a multipart body, read as it arrives, or from the `bytes` that an earlier parser left. */
export async function receiveMultipart(
  req: Request,
  type: MediaType,
  limits: UploadLimits,
  bytes?: Buffer,
): Promise<Multipart> {
  const reader = new MultipartReader(type, limits);
  if (bytes) reader.write(bytes);
  else await receive(req, limits.body, (chunk) => reader.write(chunk));
  return reader.end();
}

/** An HTTP/2 request that the client resets still emits `end`. Only `aborted` tells it from a complete one. */
const wasReset = (req: Request) =>
  req.httpVersionMajor >= 2 && (req as { aborted?: boolean }).aborted === true;

function inflaterFor(encoding: string): Transform {
  const create = INFLATERS.get(encoding);
  if (create) return create();
  const detail = phrase('The Content-Encoding {encoding} is not supported. Send gzip, deflate or none.', {
    encoding: show(encoding),
  });
  throw wordedProblem({ status: 415, detail }, { headers: { 'Accept-Encoding': 'gzip, deflate' } });
}

function tooLarge(limit: number): Problem {
  return wordedProblem({
    status: 413,
    detail: phrase('The body is larger than the limit of {max} bytes.', { max: limit }),
  });
}

function endedEarly(): Problem {
  return unreadable(phrase('The request ended before all of it was read.'));
}

function unreadable(reason: Phrase, cause?: unknown): Problem {
  return wordedProblem(
    { status: 400, detail: phrase('The body cannot be read. {reason}', { reason }) },
    { cause },
  );
}

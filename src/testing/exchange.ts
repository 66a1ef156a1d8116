import type { IncomingMessage, RequestListener, Server } from 'node:http';
import supertest from 'supertest';

/** An Express application, a server whether it listens or not, or the base URL of a running API. */
export type Target = RequestListener | Server | string | URL;

/** An HTTP response. It is supertest's, so it also has the rest of superagent's members. */
export interface HttpResponse {
  readonly status: number;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** The media type, without parameters. */
  readonly type: string;
  /** The body as UTF-8 text. */
  readonly text: string;
  /** The parsed body if it is JSON, and otherwise a Buffer. */
  readonly body: unknown;
}

export interface HttpRequest {
  readonly method: string;
  /** From the server's root, with the query. */
  readonly path: string;
  readonly headers?: Readonly<Record<string, string>> | undefined;
  readonly body?: { readonly type: string; readonly content: string | Buffer } | undefined;
}

export const isSuccess = ({ status }: { readonly status: number }): boolean => status >= 200 && status < 300;
export const isJsonType = (type: string): boolean => /[/+]json$/.test(type);

/** Makes one request, and follows no redirect. */
export async function exchange(
  server: Exclude<Target, URL>,
  { method, path, headers = {}, body }: HttpRequest,
  timeout: number,
): Promise<HttpResponse> {
  const request = supertest(server).get(path).redirects(0).timeout(timeout).set(headers);
  request.method = method;
  if (body) void request.set('Content-Type', body.type).send(body.content);
  return request
    .buffer(true)
    .parse((response, done) => readBody(response as unknown as IncomingMessage, done));
}

/** superagent's own parsers throw on broken JSON, and would wait for the end of an event stream. */
function readBody(response: IncomingMessage, done: (error: Error | null, body: unknown) => void): void {
  const [type = ''] = (response.headers['content-type'] ?? '').toLowerCase().split(/\s*;/);
  const chunks: Buffer[] = [];
  const finish = () => {
    const bytes = Buffer.concat(chunks);
    const { text } = Object.assign(response, { text: bytes.toString() });
    done(null, isJsonType(type) ? parseOr(text, bytes) : bytes);
  };
  if (type === 'text/event-stream') {
    finish();
    response.destroy();
  } else {
    response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('end', finish);
  }
}

function parseOr(text: string, otherwise: Buffer): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return otherwise;
  }
}

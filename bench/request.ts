import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { Express } from 'express';

export const HAL = 'application/hal+json';

/** Stands in for a socket, so that only the server's own work is timed. */
class Sink extends Duplex {
  last: Buffer | string = '';

  constructor() {
    super({ decodeStrings: false });
  }

  override _read(): void {
    // A request's body is pushed to it directly.
  }

  override _write(chunk: Buffer | string, _encoding: string, done: () => void): void {
    if (chunk.length) this.last = chunk;
    done();
  }
}

const sink = new Sink();
// eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- a response only writes to it
const socket = sink as Duplex as Socket;

/** A whole request through Express's router and Node's own request and response classes. Gives the body. */
export function request(
  app: Express,
  accept = HAL,
  url = '/orders',
  write?: { method: string; body: Buffer },
): Promise<Buffer | string> {
  const req = new IncomingMessage(socket);
  Object.assign(req, { method: write?.method ?? 'GET', url, httpVersionMajor: 1, httpVersionMinor: 1 });
  req.headers = { host: 'shop.example', accept };
  if (write) {
    Object.assign(req.headers, {
      'content-type': 'application/json',
      'content-length': String(write.body.length),
    });
  }
  const res = new ServerResponse(req);
  res.assignSocket(socket);
  return new Promise((resolve, reject) => {
    res.on('finish', () => {
      res.detachSocket(socket);
      if (res.statusCode === 200 && res.hasHeader('etag')) resolve(sink.last);
      else reject(new Error(`${url} as ${accept} gave ${res.statusCode}, or no ETag.`));
    });
    app(req, res);
    if (!write) return;
    req.push(write.body);
    req.complete = true;
    req.push(null);
  });
}

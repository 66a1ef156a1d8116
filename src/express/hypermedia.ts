import type { Response } from 'express';
import type { RepresentationInput } from '../model/representation';
import { explain } from '../values/usage-error';
import type { StreamedMembers } from './respond/member-source';
import { Reply } from './respond/reply';
import { enterScope } from './request/state';
import { toSettings, type HypermediaOptions } from './settings';
import { sendStream } from './respond/stream';
import { asMiddleware, toError, type Middleware } from './middleware';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- this is how Express's types are extended
  namespace Express {
    interface Response {
      /** Sends the representation in the format that the client asked for, with a Link header. */
      hal(representation: RepresentationInput): this;
      /**
       * Sends a collection whose members come one at a time, in constant memory. The promise is fulfilled
       * when the document has been written or the client has left, and rejected when the source fails.
       * If nothing awaits or catches it, that failure goes to Express's error handlers.
       */
      halStream(representation: RepresentationInput, members: StreamedMembers): Promise<void>;
    }
  }
}

/** Counts calls of `hypermedia()`. Tracking nested routers is needed only when there are several. */
let instances = 0;

/**
 * Adds `res.hal` and `res.halStream`. It reads no body and writes nothing by itself.
 *
 * @example app.use(hypermedia({ absolute: true }));
 */
export function hypermedia(options: HypermediaOptions = {}): Middleware {
  if (arguments.length > 1) {
    throw new TypeError('hypermedia: call it to make the middleware: app.use(hypermedia()).');
  }
  const settings = toSettings(options);
  instances++;
  return asMiddleware((req, res, next) => {
    stabilize(req, 'originalUrl');
    stabilize(res, 'sendDate');
    enterScope(req, settings, instances > 1);
    res.hal = hal;
    res.halStream = halStream;
    next();
  });
}

/**
 * Express changes the prototype of each request and response, after which V8 gives it a new hidden class for
 * every property added, and no access to it is ever cached. Deleting a property makes it a hash table instead,
 * which is faster for us and for Node. Nothing that a program can see changes.
 */
function stabilize<T extends object>(object: T, key: keyof T): void {
  const value = object[key];
  Reflect.deleteProperty(object, key);
  object[key] = value;
}

function hal<R extends Response>(this: R, representation: RepresentationInput): R {
  try {
    const reply = Reply.begin(this, representation);
    reply?.send(reply.resolve(representation));
    return this;
  } catch (error) {
    throw toError(explain(error, 'res.hal', 'the representation'), 'res.hal');
  }
}

function halStream(
  this: Response,
  representation: RepresentationInput,
  members: StreamedMembers,
): Promise<void> {
  const { next } = this.req;
  const sent = new WatchedPromise<void>((resolve, reject) => {
    sendStream(this, representation, members).then(resolve, (thrown: unknown) => {
      const error = toError(thrown, 'res.halStream');
      // Express 4 ignores a handler's promise, and a rejection that nobody handles would end the process.
      void Promise.prototype.then.call(sent, undefined, () =>
        setImmediate(() => sent.isWatched || next?.(error)),
      );
      reject(error);
    });
  });
  return sent;
}

/** A promise that knows whether anyone has awaited it, or called its `then` or `catch`. */
class WatchedPromise<T> extends Promise<T> {
  isWatched = false;

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isWatched = true;
    return super.then(onValue, onError);
  }
}

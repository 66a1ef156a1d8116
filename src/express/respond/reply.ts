import type { Response } from 'express';
import { variantOf, versionTag, withBodyHash } from '../../http/etag';
import { addLinks } from '../../http/link-header';
import type { OfferedType } from '../../http/offers';
import { LOCATED_STATUSES } from '../../http/syntax';
import { isAbsent, type RepresentationInput } from '../../model/representation';
import { membersOf, type Resolver } from '../../model/resolver';
import { isQueryMethod, type Resource } from '../../model/resource';
import { at, UsageError, within } from '../../values/usage-error';
import { keepPrivateIfSignedIn } from './caching';
import { Context } from './context';
import { headerText, setExposed, setFormatterHeaders, varyOnAccept } from './headers';
import { settingsOf, stateOf } from '../request/state';
import { render } from './render';
import { isCached, sendBytes, variantTag } from './send-bytes';
import { sendProblem } from '../errors/send-problem';
import type { Settings } from '../settings';
import { wordedProblem } from '../../model/worded-problem';
import { phrase } from '../../words/phrase';
import { languageFor, setLanguageHeaders, variantIn } from '../request/language';

/**
 * Whether an unacceptable format may be answered with 406. After a write it may not, since the change has been made,
 * and nor may a 406 replace another error.
 */
export function mayRefuse(res: Response): boolean {
  return isQueryMethod(res.req.method) && res.statusCode < 400;
}

type VersionKey = 'version' | 'lockVersion';

function versionKey({ version, lockVersion }: Partial<Record<VersionKey, unknown>>): VersionKey | undefined {
  const hasVersion = version !== undefined && version !== null;
  if (lockVersion === undefined || lockVersion === null) return hasVersion ? 'version' : undefined;
  if (!hasVersion) return 'lockVersion';
  throw within(
    new UsageError('is given beside version, and each makes the ETag. Remove one.'),
    'lockVersion',
  );
}

/** Only a 201 takes the request's own URL for a missing `self`. With 202 or a redirect, the client would go in a circle. */
function hasLocation(status: number, { links }: RepresentationInput): boolean {
  return status === 201 || (LOCATED_STATUSES.includes(status) && !isAbsent(links?.self));
}

/** One answer with a representation. Nothing is written to the response until its text exists. */
export class Reply {
  readonly context: Context;
  readonly #variant: string;
  readonly #hashesBody: boolean;
  readonly #hasLocation: boolean;

  /** `undefined` when the request has been answered without a document, by 406 or 304. */
  static begin(res: Response, representation: RepresentationInput): Reply | undefined {
    const { req } = res;
    const settings = settingsOf(req);
    const { links } = membersOf(representation);
    const offer =
      settings.offers.choose(req.headers.accept) ?? (mayRefuse(res) ? undefined : settings.offers.default);
    if (!offer) {
      const available = settings.offers.all.map(({ mediaType }) => mediaType);
      const detail = phrase('This resource is available as {types}.', { types: available.join(', ') });
      sendProblem(res, wordedProblem({ status: 406, detail, available }), settings);
      return undefined;
    }
    const reply = new Reply(res, settings, offer, representation);
    const { etag } = reply.context;
    if (etag === undefined || reply.#hashesBody || !isCached(res, etag)) return reply;
    // A cache takes its stored headers from a 304, so the links must be there.
    reply.setHeaders(reply.resolve({ links }));
    sendBytes(res, offer.contentType, Buffer.alloc(0), etag);
    return undefined;
  }

  /** Throws the `UsageError` that sending the representation would throw, and writes nothing. */
  static check(res: Response, representation: RepresentationInput): void {
    const settings = settingsOf(res.req);
    new Reply(res, settings, settings.offers.default, representation).resolve(representation);
  }

  constructor(
    readonly res: Response,
    readonly settings: Settings,
    readonly offer: OfferedType,
    representation: RepresentationInput,
    /** The resolver of an earlier reply, when a stream changes format and keeps the resources that it has resolved. */
    resolver?: Resolver,
  ) {
    const { embedsByHeader: embeds, selection } = stateOf(res.req);
    const embedding = embeds ? variantOf([offer.variant, ...embeds.keys()].join(' ')) : offer.variant;
    const format = selection === undefined ? embedding : variantOf(`${embedding}?${selection}`);
    const variant = variantIn(format, languageFor(res.req, settings));
    const key = versionKey(representation);
    const etag = key && at([key], () => versionTag(representation[key], variant));
    this.#hashesBody = key === 'lockVersion';
    this.#hasLocation = hasLocation(res.statusCode, representation);
    this.#variant = variant;
    this.context = new Context(res.req, settings, offer.mediaType, res.statusCode, etag, resolver);
  }

  resolve(representation: unknown, asCollection = false): Resource {
    const { method, url } = this.context;
    return this.context.resolver.resource(
      representation,
      isQueryMethod(method) ? url : undefined,
      asCollection,
    );
  }

  send(resource: Resource): void {
    const body = render(this.res.req, this.offer.formatter, resource, this.context);
    this.setHeaders(resource);
    sendBytes(this.res, this.offer.contentType, body, this.etag(body));
  }

  etag(body?: Buffer): string | undefined {
    const { etag } = this.context;
    if (etag === undefined) return variantTag(this.res, this.#variant, body);
    return this.#hashesBody ? withBodyHash(etag, body) : etag;
  }

  /** Sets every header apart from those that describe the body's bytes. */
  setHeaders({ self, links }: Resource): void {
    const { res, settings } = this;
    setFormatterHeaders(res, this.offer.formatter, this.context);
    keepPrivateIfSignedIn(res);
    varyOnAccept(res);
    setLanguageHeaders(res, settings);
    const header = settings.linkHeader && addLinks(headerText(res, 'link'), links, settings.linkHeader);
    if (header) setExposed(res, 'Link', header);
    const location = this.#hasLocation && (headerText(res, 'location') || self);
    if (location) setExposed(res, 'Location', location);
  }
}

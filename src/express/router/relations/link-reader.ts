import type { Request } from 'express';
import type { Identifier } from '../../../model/linkage';
import type { KeyedRelation } from '../../../resources/keyed-relations';
import type { RowContext } from '../../../resources/rows';
import { decodeValue } from '../../../urls/encode';
import type { Hrefs } from '../../../urls/hrefs';
import { hrefsFor } from '../../request/hrefs';
import { settingsOf } from '../../request/state';
import { isHref } from './sent';

const ADDRESS = /^(?:\/|https?:\/\/)/i;

/** Compares the hrefs in a request's body with those that the application writes, under the request's base URL. */
export class LinkReader {
  readonly #hrefs: Hrefs;
  readonly #origin: string;

  constructor(req: Request) {
    this.#hrefs = hrefsFor(req, settingsOf(req));
    const root = this.#hrefs.absolute(this.#hrefs.resolve('/'));
    this.#origin = URL.canParse(root) ? root : 'http://unknown.invalid/';
  }

  /**
   * The key that a target stands for, as text. A link must be the very one that this row would have for that key, so
   * `/orgs/2/members/2` is never taken for member 2 of organisation 1.
   */
  keyOf(target: string | Identifier, relation: KeyedRelation, row: RowContext): string | undefined {
    const href = isHref(target) ? target : target.id;
    const key = this.keyIn(href, relation);
    // An identifier's id is an address where the document had no other id for the resource.
    if (key === undefined && !isHref(target)) return target.id;
    const own = key && relation.hrefOf(row, key);
    return own && this.isSame(href, own) ? key : undefined;
  }

  /** The key in any href that has the form of the related `self`, whatever its other parameters are. */
  keyIn(href: string, { related, parameter = '' }: KeyedRelation): string | undefined {
    const key = ADDRESS.test(href) ? related.routes.self?.pattern.find(href)?.[parameter] : undefined;
    return typeof key === 'string' ? key : undefined;
  }

  /** Whether a client's href leads where one of the application's does. */
  isSame(sent: string, own: string): boolean {
    const place = ADDRESS.test(sent) ? this.#placeOf(sent) : undefined;
    return place !== undefined && place === this.#placeOf(this.#hrefs.resolve(own));
  }

  /** The host and the path. The scheme does not count, since a proxy that ends TLS hides it from the application. */
  #placeOf(href: string): string | undefined {
    if (!URL.canParse(href, this.#origin)) return undefined;
    const { host, pathname } = new URL(href, this.#origin);
    return JSON.stringify([host, pathname.replace(/\/$/, '').split('/').map(decodeValue)]);
  }
}

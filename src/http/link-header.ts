import LinkHeader from 'http-link-header';
import type { Link, Relation } from '../model/resource';
import { encodeHref, encodeValue, hasScheme } from '../urls/encode';
import { memoByText } from '../values/memo';
import { parseMediaType, quote } from './syntax';

export interface LinkHeaderOptions {
  /** The most that the whole header may take. Entries of ours are dropped to stay within it. @default 2000 */
  maxBytes?: number | undefined;
  /** Sends only these rels, and sends them even when they are lists. */
  rels?: readonly string[] | undefined;
}

/** alcaeus ignores a longer header, and nginx has 4 KB for all the headers together. */
const DEFAULT_MAX_BYTES = 2000;
const NAVIGATION = ['self', 'next', 'prev', 'previous', 'first', 'last', 'up', 'collection'];

/** The end of a link entry, as in `>; rel="next"`. It is `''` for a rel that a header cannot carry. */
const relParameter = memoByText((rel) => {
  if (hasScheme(rel)) return `>; rel="${encodeHref(rel)}"`;
  return /^[\w.~-]+$/.test(rel) ? `>; rel="${rel}"` : '';
});

/** http-link-header's own writer percent-encodes titles and leaves `rel` unquoted, so it is not used. */
export function linkEntry(rel: string, href: string, attributes?: Link['attributes']): string {
  let entry = `<${href}${relParameter(rel)}`;
  if (!attributes) return entry;
  const { type, title } = attributes;
  const essence = type === undefined ? undefined : parseMediaType(type)?.essence;
  if (essence) entry += `; type="${essence}"`;
  if (title) {
    entry += /^[ -~]*$/.test(title) ? `; title=${quote(title)}` : `; title*=UTF-8''${encodeValue(title)}`;
  }
  return entry;
}

/** The header's new value: what it holds already, then as many of the links as the budget allows. */
export function addLinks(
  existing: string,
  links: readonly Relation<Link>[],
  options: LinkHeaderOptions,
): string {
  const { maxBytes = DEFAULT_MAX_BYTES, rels } = options;
  // Parsing is slow, and is needed only if the header may have one of these rels already.
  const lowerCase = existing.toLowerCase();
  const mayOverlap =
    existing && links.some(({ expandedRel }) => lowerCase.includes(expandedRel.toLowerCase()));
  const present = mayOverlap ? parse(existing) : undefined;
  let header = existing;
  for (const { rel, expandedRel, isList, items } of navigationFirst(links)) {
    const isWanted = rels ? rels.includes(rel) || rels.includes(expandedRel) : !isList;
    // Clients let the header replace the body's links of a rel, so a rel is sent whole or not at all.
    if (!isWanted || !relParameter(expandedRel) || items.some((link) => link.templated)) continue;
    let longer = header;
    for (const { href, attributes } of items) {
      if (present?.rel(expandedRel).some(({ uri }) => uri === href)) continue;
      longer += (longer ? ', ' : '') + linkEntry(expandedRel, href, attributes);
    }
    if (longer.length <= maxBytes) header = longer;
  }
  return header;
}

function navigationFirst(links: readonly Relation<Link>[]): readonly Relation<Link>[] {
  const rank = ({ rel }: Relation<Link>) => NAVIGATION.indexOf(rel) + 1 || NAVIGATION.length + 1;
  let previous = 0;
  const isSorted = links.every((relation) => previous <= (previous = rank(relation)));
  return isSorted ? links : links.toSorted((a, b) => rank(a) - rank(b));
}

function parse(header: string): LinkHeader | undefined {
  try {
    // After a parameter with no value, such as `crossorigin`, the parser would take the next link for its
    // value.
    return LinkHeader.parse(header.replace(/(;\s*[\w-]+)(?=\s*[,;])/g, '$1=""'));
  } catch {
    // What another middleware wrote is passed on as it is, even when it is malformed.
    return undefined;
  }
}

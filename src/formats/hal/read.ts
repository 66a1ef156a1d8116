import type { SentResource } from '../../model/linkage';
import type { Expected } from '../../schema/input/expected';
import { isList, isRecord, ownMember, put, toList, valueAt, type Members } from '../../values/json';
import type { RenderContext } from '../formatter';
import { isAsked, relatedValue, relationValue, takes } from '../shared/related';
import { relationOf } from '../shared/sent-relations';
import { CONTROLS, RESERVED } from './state';

export function readHal(document: unknown, context?: RenderContext): unknown {
  if (!isRecord(document) || !Object.keys(document).some((key) => key.startsWith('_'))) return document;
  return readResource(document, context?.expected, readSelf(document) !== undefined);
}

function readResource(resource: Members, expected: Expected | undefined, isFetched: boolean): Members {
  const state = Object.fromEntries(
    Object.entries(resource)
      .filter(([key]) => !CONTROLS.includes(key))
      .map(([key, value]) => [isFetched ? RESERVED.unescape(key) : nameOf(key, resource, expected), value]),
  );
  if (!expected) return state;
  for (const key of CONTROLS) {
    const isWanted = isAsked(key, state, expected) && (!isFetched || takes(expected.member(key), 'object'));
    if (isWanted && key in resource) state[key] = resource[key];
  }
  const rels = [resource._links, resource._embedded].filter(isRecord).flatMap(Object.keys);
  for (const rel of new Set(rels)) {
    const value = isAsked(rel, state, expected)
      ? readRel(resource, rel, expected.member(rel), isFetched)
      : undefined;
    if (value !== undefined) put(state, rel, value);
  }
  return state;
}

/** Plain JSON is read as HAL, so a key that only looks escaped stays as it is where the schema asks for that. */
function nameOf(key: string, resource: Members, expected: Expected | undefined): string {
  const name = RESERVED.unescape(key);
  if (name === key || !expected?.names(key) || Object.hasOwn(resource, RESERVED.escape(key))) return name;
  return expected.names(name) && !Object.hasOwn(resource, name) ? name : key;
}

function readRel(
  resource: Members,
  rel: string,
  expected: Expected | undefined,
  isFetched: boolean,
): unknown {
  const links = valueAt(resource, ['_links', rel]);
  const embeds = readEmbedded(resource, rel);
  const item = expected?.types.includes('array') ? expected.member(0) : expected;
  const isEmbedded = links === undefined || (embeds !== undefined && takes(item, 'object'));
  const given = isEmbedded ? embeds : links;
  if (given === null) return null;
  return relationValue(toList(given), isList(given), expected, isFetched, (one, inner) => {
    if (!isRecord(one)) return one;
    if (isEmbedded) {
      const readState = (wanted: Expected | undefined) => readResource(one, wanted, isFetched);
      return relatedValue({ href: readSelf(one), readState }, inner, isFetched);
    }
    if (typeof one.href !== 'string') return one;
    return one.templated === true ? undefined : relatedValue({ href: one.href }, inner, isFetched);
  });
}

export function readHalControls(document: unknown): SentResource {
  const entriesOf = (key: string) => {
    const byRel = valueAt(document, [key]);
    return isRecord(byRel) ? Object.entries(byRel) : [];
  };
  const linked = entriesOf('_links').flatMap(([rel, links]) =>
    relationOf(rel, links, ({ href, templated }) => (templated === true ? null : (href ?? ''))),
  );
  const embedded = entriesOf('_embedded').flatMap(([rel, embeds]) =>
    relationOf(rel, embeds, readSelf).map((relation) => ({
      ...relation,
      isPartial: valueAt(document, ['_links', rel]) !== undefined,
    })),
  );
  return { relations: [...linked, ...embedded] };
}

export function readSelf(document: unknown): string | undefined {
  const href = valueAt(toList(valueAt(document, ['_links', 'self']))[0], ['href']);
  return typeof href === 'string' ? href : undefined;
}

export function readEmbedded(document: Record<string, unknown>, rel: string): unknown {
  return isRecord(document._embedded) ? ownMember(document._embedded, rel) : undefined;
}

import type { SentResource } from '../../model/linkage';
import type { Expected } from '../../schema/input/expected';
import { isList, isRecord, put, toList, type Members } from '../../values/json';
import type { RenderContext } from '../formatter';
import { isAsked, relatedValue, relationValue, takes } from '../shared/related';
import { relationOf } from '../shared/sent-relations';
import { IN_OBJECT, renameKeys, reservedIn } from './state';

const LINK_MEMBERS = ['href', 'rel', 'title', 'produces'];

export function readIon(document: unknown, { expected }: RenderContext): unknown {
  if (!isRecord(document)) return document;
  const isFetched = Object.entries(document).some(([key, value]) => /^_*self$/.test(key) && isLink(value));
  return readResource(document, expected, isFetched);
}

export function readIonControls(document: unknown): SentResource {
  const members = isRecord(document) ? document : {};
  const relations = Object.entries(members).flatMap(([key, control]) => {
    if (!isRecord(control) || !(isControl(control) || control.value === null)) return [];
    // A rel that is also a key of the state is written with underscores in front.
    const bare = key.replace(/^_+/, '');
    const given = isLink(control) ? control : control.value;
    return relationOf(Object.hasOwn(members, bare) ? bare : key, given, (item) =>
      toList(item.rel).includes('form') ? null : (item.href ?? ''),
    ).map((relation) => ({ ...relation, name: key }));
  });
  return { relations };
}

function readResource(resource: Members, expected: Expected | undefined, isFetched: boolean): Members {
  const hasHref = isLink(resource);
  const isCollection = isList(resource.value);
  const { names, unescape } = reservedIn(hasHref, isCollection);
  const isOwnMember = (key: string) =>
    key === 'href' ? hasHref : key === 'value' ? isCollection : names.includes(key);
  const state: Members = {};
  const others: [string, unknown][] = [];
  for (const [key, value] of Object.entries(resource)) {
    if (isOwnMember(key) || isControl(value)) others.push([key, value]);
    else put(state, unescape(key), readValue(value, expected?.member(unescape(key))));
  }
  for (const [key, given] of others) {
    if (!isAsked(key, state, expected) || (isFetched && isOwnMember(key))) continue;
    const value = readControl(given, expected?.member(key), isFetched);
    if (value !== undefined) put(state, key, value);
  }
  return state;
}

/** State, in which a client may have wrapped a value where the schema has none. We never do. */
function readValue(value: unknown, expected: Expected | undefined): unknown {
  if (!expected?.types.length) return renameKeys(value, IN_OBJECT.unescape);
  if (isList(value)) return value.map((item, index) => readValue(item, expected.member(index)));
  if (!isRecord(value) || isFileObject(value, expected)) return value;
  const isWrapped = takes(expected, 'object')
    ? wrapsObject(value, expected)
    : isLink(value) || 'value' in value;
  return isWrapped ? readControl(value, expected, false) : readMembers(value, expected);
}

function readMembers(object: Members, expected: Expected | undefined): Members {
  return Object.fromEntries(
    Object.entries(object).map(([key, member]) => {
      const name = IN_OBJECT.unescape(key);
      return [name, readValue(member, expected?.member(name))];
    }),
  );
}

function readControl(control: unknown, expected: Expected | undefined, isFetched: boolean): unknown {
  if (!isRecord(control)) return readValue(control, expected);
  // Only a form, or an action with no fields, has a method.
  if (isFetched && isLink(control) && 'method' in control) return undefined;
  const isObject = expected?.types.includes('object') === true;
  const hasItems = isList(control.value) && takes(expected, 'array');
  const isWrapper = 'value' in control && (isObject ? wrapsObject(control, expected) : !isLink(control));
  const content = hasItems || isWrapper ? control.value : control;
  if (content === null) return null;
  return relationValue(toList(content), isList(content), expected, isFetched, (item, inner) =>
    readItem(item, inner, isFetched),
  );
}

function readItem(item: unknown, expected: Expected | undefined, isFetched: boolean): unknown {
  if (!isRecord(item)) return readValue(item, expected);
  if (isFetched && isLink(item) && 'method' in item) return undefined;
  const href = typeof item.href === 'string' ? item.href : undefined;
  // An object of the client's own may well have an href, as a list of bookmarks does.
  const isState =
    expected?.types.includes('object') && (expected.names('href') || (!isFetched && !expected.isClosed));
  if (isState || (href === undefined && !isFetched)) return readMembers(item, expected);
  const hasTitle = 'title' in item && expected?.names('title') === true && !isFetched;
  const isBare =
    href !== undefined && !hasTitle && Object.keys(item).every((key) => LINK_MEMBERS.includes(key));
  const readState = (inner: Expected | undefined) => readResource(item, inner, isFetched);
  return relatedValue({ href, readState: isBare ? undefined : readState }, expected, isFetched);
}

function wrapsObject(object: Members, expected: Expected): boolean {
  return isRecord(object.value) && Object.keys(object).length === 1 && !expected.member('value');
}

const isFileObject = (object: Members, expected: Expected) =>
  'mediatype' in object && typeof object.value === 'string' && !takes(expected, 'object');

const isLink = (value: unknown) => isRecord(value) && typeof value.href === 'string';

function isControl(value: unknown): boolean {
  return isRecord(value) && (isLink(value) || isList(value.value) || isRecord(value.value));
}

import type { SentRelation, SentResource } from '../../model/linkage';
import type { Expected } from '../../schema/input/expected';
import { isList, isRecord, ownMember, put, toList, valueAt, type Members } from '../../values/json';
import { show } from '../../values/usage-error';
import type { RenderContext } from '../formatter';
import { isAsked, withoutExtras } from '../shared/related';
import { refusal } from '../shared/unreadable';
import { phrase } from '../../words/phrase';

interface Identifier {
  readonly type?: unknown;
  readonly id: string | number;
}

type Linkage = Identifier | readonly Identifier[] | null;

export function readJsonApi(
  document: unknown,
  { method, expected }: RenderContext,
  isStrict: boolean,
): unknown {
  const data = valueAt(document, ['data']);
  if (!isRecord(data) || !isRecord(data.attributes ?? {})) {
    throw refusal(
      phrase(
        'The body is not a JSON:API document. Send one resource object in "data", with its state in "attributes", or plain state as application/json.',
      ),
    );
  }
  const state = readResource(
    isStrict ? withoutAtMembers(data) : data,
    expected,
    new Included(valueAt(document, ['included'])),
  );
  // Outside a creation, the id only repeats the request's URL. In a document of ours it may be that URL.
  const isInput =
    (method === 'POST' || expected?.names('id')) && data.id !== undefined && data.links === undefined;
  return isInput ? { id: data.id, ...state } : state;
}

/** With `isStrict`, a resource object must have its type, and in a PATCH its id. `readJsonApi` has checked the rest. */
export function readJsonApiControls(
  document: unknown,
  { method, expected }: RenderContext,
  isStrict: boolean,
): SentResource {
  const given = membersAt(document, 'data');
  const data = isStrict ? withoutAtMembers(given) : given;
  const { type, id } = data;
  const isText = (value: unknown, isRequired: boolean) =>
    typeof value === 'string' || (value === undefined && !isRequired);
  if (isStrict && !(isText(type, true) && isText(id, method === 'PATCH'))) {
    throw refusal(phrase('A resource object needs "type", and in a PATCH also "id". Both are strings.'));
  }
  const attributes = membersAt(data, 'attributes');
  const state = { ...membersAt(data, 'meta', 'state'), ...attributes };
  const relations = Object.entries(membersAt(data, 'relationships')).flatMap(
    ([key, relationship]): SentRelation[] => {
      const ownRel = valueAt(relationship, ['meta', 'rel']);
      const rel = typeof ownRel === 'string' ? ownRel : key.replace(/-link$/, '');
      const name = nameInState(key, relationship, state, expected);
      const linkage = linkageOf(key, relationship);
      const related = valueAt(relationship, ['links', 'related']);
      if (linkage === undefined) {
        return typeof related === 'string' ? [{ rel, name, targets: [related] }] : [];
      }
      const targets = toList(linkage ?? []).map((one) => toIdentifier(one, key));
      return [{ rel, name, targets, isWrite: true }];
    },
  );
  return { type: textOf(type), id: textOf(id), relations, replacesObjects: true };
}

const textOf = (value: unknown) =>
  value === undefined || value === null
    ? undefined
    : typeof value === 'string'
      ? value
      : JSON.stringify(value);

function toIdentifier({ type, id }: Identifier, name: string) {
  if (typeof type !== 'string') throw malformed(name);
  return { type, id: String(id) };
}

/** The specification reserves names that start with `@` for other processors, such as those of JSON-LD. */
function withoutAtMembers(resource: Members): Members {
  const kept = (members: unknown) =>
    isRecord(members)
      ? Object.fromEntries(Object.entries(members).filter(([name]) => !name.startsWith('@')))
      : members;
  return { ...resource, attributes: kept(resource.attributes), relationships: kept(resource.relationships) };
}

/** A relationship whose name had to be changed has its rel in `meta`, and the schema may ask for that. */
function nameInState(
  key: string,
  relationship: unknown,
  state: Members,
  expected: Expected | undefined,
): string {
  const rel = valueAt(relationship, ['meta', 'rel']);
  return typeof rel === 'string' && isAsked(rel, state, expected) ? rel : key;
}

function readResource(resource: Members, expected: Expected | undefined, included?: Included): Members {
  const state = { ...membersAt(resource, 'meta', 'state'), ...membersAt(resource, 'attributes') };
  const relationships = resource.relationships ?? {};
  if (!isRecord(relationships)) throw refusal(phrase('"relationships" must be an object.'));
  for (const [key, relationship] of Object.entries(relationships)) {
    const linkage = linkageOf(key, relationship);
    const rel = valueAt(relationship, ['meta', 'rel']);
    const name = nameInState(key, relationship, state, expected);
    // Every relationship that we write has links, or its rel in meta. Any other is the client's own.
    const isOurs = rel !== undefined || valueAt(relationship, ['links']) !== undefined;
    if (linkage === undefined || (isOurs && !isAsked(name, state, expected))) continue;
    const value = valueOf(linkage, expected?.member(name), included);
    if (ownMember(state, name) === undefined) put(state, name, value);
    else if (JSON.stringify(state[name]) !== JSON.stringify(value)) {
      throw refusal(
        phrase('The name {name} is both an attribute and a relationship. Send one of them.', {
          name: show(name),
        }),
      );
    }
  }
  return state;
}

function membersAt(resource: unknown, ...path: string[]): Members {
  const value = valueAt(resource, path);
  return isRecord(value) ? value : {};
}

/** `undefined` for a relationship that has only links or meta. */
function linkageOf(name: string, relationship: unknown): Linkage | undefined {
  if (isRecord(relationship)) {
    const { data, links, meta } = relationship;
    if (data === undefined && (isRecord(links) || isRecord(meta))) return undefined;
    if (data === null || toList(data).every(isIdentifier)) return data as Linkage;
  }
  throw malformed(name);
}

function malformed(name: string): Error {
  return refusal(
    phrase('The relationship {name} needs "data": null, {example} or a list of those.', {
      name: show(name),
      example: '{ "type": …, "id": … }',
    }),
  );
}

function isIdentifier(value: unknown): value is Identifier {
  return isRecord(value) && (typeof value.id === 'string' || typeof value.id === 'number');
}

/** The ids, or the included resources where the schema wants objects. */
function valueOf(linkage: Linkage, expected: Expected | undefined, included: Included | undefined): unknown {
  if (linkage === null) return null;
  const seen = new Set<Members>();
  const one = (identifier: Identifier, inner: Expected | undefined) => {
    if (!inner?.types.includes('object')) return identifier.id;
    const resource = included?.find(identifier);
    // A list could name one large resource many thousands of times.
    if (!resource || seen.has(resource)) return inner.names('id') ? { id: identifier.id } : identifier.id;
    seen.add(resource);
    const state = withoutExtras(readResource(resource, inner), inner);
    return inner.names('id') ? { id: identifier.id, ...state } : state;
  };
  if (!isList(linkage)) return one(linkage, expected);
  return linkage.map((identifier: Identifier, index) => one(identifier, expected?.member(index)));
}

class Included {
  #byIdentity: Map<string, Members> | undefined;

  constructor(private readonly list: unknown) {}

  find(identifier: Identifier): Members | undefined {
    const resources = () => (isList(this.list) ? this.list.filter(isRecord) : []);
    this.#byIdentity ??= new Map(resources().map((resource) => [identityOf(resource), resource]));
    return this.#byIdentity.get(identityOf(identifier));
  }
}

const identityOf = ({ type, id }: { type?: unknown; id?: unknown }) => JSON.stringify([type, id]);

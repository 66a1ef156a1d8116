import type { Curies } from '../urls/curies';
import type { Hrefs } from '../urls/hrefs';
import { append, isDictionary, isList, type JsonObject, type Members } from '../values/json';
import { UsageError, unknownKey, within, wrongValue } from '../values/usage-error';
import { checkMembers, COUNT, NAME } from '../values/options';
import { UNTRANSLATED, type Translate } from '../words/phrase';
import { optionalText, resolveForm, type FormOwner } from './forms';
import { IDENTITY } from './identity';
import { labelSourceOf } from './labels';
import { idOfAddress, knownLinkageOf } from './linkage';
import { cycleWithoutSelf, embeddedTooDeep, MAX_EMBED_DEPTH } from './nesting';
import { addLink, byName, selfOf, toLinkRelations, toRelation } from './relations';
import { isAbsent, mapPresent, type RepresentationInput } from './representation';
import type { Collection, Link, Linkage, Relation, Resource, ResourceForm } from './resource';
import type { StateConverter } from './state';

const KEYS = ['type', 'title', 'state', 'links', 'embedded', 'forms', 'collection', 'version', 'lockVersion'];
const EXPRESS_HAL_HINT =
  'What express-hal calls data, embeds and code is state, embedded and res.status() here. ';
const COLLECTION_RULES = { rel: NAME, total: COUNT };
const NO_STATE: JsonObject = Object.freeze({});
const NONE: readonly never[] = [];

/** A representation on the way down from the root. */
interface Ancestor {
  readonly given: unknown;
  readonly self: string | undefined;
  readonly parent: Ancestor | undefined;
  readonly depth: number;
}

/** What the formatter wants to know of a resource's definition. Other formatters are spared the work. */
interface Extras {
  readonly forPeople?: boolean | undefined;
  readonly wantsLinkage?: boolean | undefined;
}

/** The representation's members, if it is an object and has no unknown key. */
export function membersOf(given: unknown): Members {
  if (!isDictionary(given)) throw wrongValue(given, 'an object, such as { state, links }');
  for (const key in given) {
    if (key === 'state' || key === 'links' || key === 'embedded' || KEYS.includes(key)) continue;
    throw unknownKey(key, KEYS, ['data', 'embeds', 'code'].includes(key) ? EXPRESS_HAL_HINT : '');
  }
  return given;
}

/** Turns the representations of one response into resources. It throws a `UsageError` for anything wrong. */
export class Resolver {
  #parent: Ancestor | undefined;
  readonly #withLabels: boolean;
  readonly #wantsLinkage: boolean;

  constructor(
    readonly hrefs: Hrefs,
    readonly curies: Curies,
    private readonly states: StateConverter,
    private readonly translate?: Translate,
    private readonly extras?: Extras,
  ) {
    this.#withLabels = extras?.forPeople === true;
    this.#wantsLinkage = extras?.wantsLinkage === true;
  }

  resource(representation: unknown, defaultSelf?: string, asCollection = false): Resource {
    const given = membersOf(representation);
    let member = 'links';
    try {
      const links = toLinkRelations(given.links, defaultSelf, this.hrefs, this.curies, this.translate);
      const self = selfOf(links);
      member = 'type';
      const type = optionalText(given.type) || undefined;
      member = 'title';
      const text = optionalText(given.title);
      const title =
        text && this.translate && labelSourceOf(given)?.title === text ? this.translate(text) : text;
      member = 'state';
      const state =
        given.state === undefined || given.state === null ? NO_STATE : this.states.convert(given.state);
      const identity = (given as { [IDENTITY]?: object })[IDENTITY];
      const id = identity && this.states.convert(identity).id;
      member = 'forms';
      const isCollection = asCollection || !isAbsent(given.collection);
      const forms = isAbsent(given.forms)
        ? NONE
        : this.#forms(given.forms, { self, isCollection, givenState: given.state, state });
      member = 'embedded';
      let embedded = isAbsent(given.embedded) ? NONE : this.#embedded(given, self, links);
      member = 'collection';
      const collection = isCollection ? this.#collection(given.collection, embedded) : undefined;
      if (collection && !embedded.includes(collection.members)) embedded = [...embedded, collection.members];
      const linkage = this.#wantsLinkage ? this.#linkage(given) : undefined;
      const resource = { type, id, title, state, self, links, embedded, forms, collection, linkage };
      if (!this.#withLabels) return resource;
      return { ...resource, labels: labelSourceOf(given)?.labelsIn(this.translate ?? UNTRANSLATED) };
    } catch (error) {
      throw within(error, member);
    }
  }

  /**
   * A resolver for the members of a stream. It copies their state, since a source may give one object again and
   * again.
   */
  forMembersOf(collection: unknown, self: string | undefined): Resolver {
    const resolver = new Resolver(
      this.hrefs,
      this.curies,
      this.states.copying(),
      this.translate,
      this.extras,
    );
    resolver.#parent = { given: collection, self, parent: undefined, depth: 1 };
    return resolver;
  }

  #linkage(given: Members): Linkage[] | undefined {
    return knownLinkageOf(given)?.map(({ rel, type, isList, isByAddress, ids }) => ({
      rel,
      expandedRel: this.curies.expand(rel),
      type,
      isList,
      ids: isByAddress ? ids.map((href) => idOfAddress(this.hrefs.resolve(href))) : ids,
    }));
  }

  #forms(given: unknown, owner: FormOwner): readonly ResourceForm[] {
    const byFormName = byName(given, 'form name');
    let forms: ResourceForm[] | undefined;
    for (const name in byFormName) {
      try {
        const form = byFormName[name];
        if (!isAbsent(form)) {
          forms = append(forms, resolveForm(name, form, owner, this.hrefs, this.states, this.translate));
        }
      } catch (error) {
        throw within(error, name);
      }
    }
    return forms ?? NONE;
  }

  #embedded(
    parent: Members,
    self: string | undefined,
    links: Relation<Link>[],
  ): readonly Relation<Resource>[] {
    const byRel = byName(parent.embedded, 'rel');
    let embedded: Relation<Resource>[] | undefined;
    const outer = this.#parent;
    this.#parent = { given: parent, self, parent: outer, depth: (outer?.depth ?? 0) + 1 };
    for (const rel in byRel) {
      const value = byRel[rel];
      if (isAbsent(value)) continue;
      try {
        if (isList(value)) {
          embedded = append(embedded, toRelation(rel, true, this.#embedAll(value, rel, links), this.curies));
        } else {
          const item = this.#embed(value, rel, false, links);
          if (item) embedded = append(embedded, toRelation(rel, false, [item], this.curies));
        }
      } catch (error) {
        throw within(error, rel);
      }
    }
    this.#parent = outer;
    return embedded ?? NONE;
  }

  #embedAll(list: readonly unknown[], rel: string, links: Relation<Link>[]): Resource[] {
    return mapPresent(list, (item) => this.#embed(item, rel, true, links));
  }

  /** An embed that is its own ancestor is added to `links` instead. */
  #embed(given: unknown, rel: string, inList: boolean, links: Relation<Link>[]): Resource | undefined {
    let ancestor = this.#parent;
    while (ancestor && ancestor.given !== given) ancestor = ancestor.parent;
    if (!ancestor) {
      if ((this.#parent?.depth ?? 0) <= MAX_EMBED_DEPTH) return this.resource(given);
      throw embeddedTooDeep();
    }
    if (ancestor.self === undefined) throw cycleWithoutSelf();
    addLink(links, rel, inList, ancestor.self, this.curies);
    return undefined;
  }

  #collection(declared: unknown, embedded: readonly Relation<Resource>[]): Collection {
    const given = isAbsent(declared) ? {} : declared;
    checkMembers(given, COLLECTION_RULES);
    const { rel = 'item', total } = given as NonNullable<RepresentationInput['collection']>;
    const members =
      embedded.find((relation) => relation.rel === rel) ?? toRelation(rel, true, NONE, this.curies);
    if (!members.isList) throw new UsageError(`has its members in embedded.${rel}. Give an array there.`);
    return { rel, total: total === undefined ? undefined : Number(total), members };
  }
}

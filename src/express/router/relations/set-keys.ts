import type { Request } from 'express';
import { invalid } from '../../../model/invalid';
import { isEditMethod } from '../../../resources/compiled-form';
import { forbidden } from '../../../resources/edit/guard';
import type { RoutedForm, Shown } from '../../../resources/edit/shown';
import { keyedRelationsOf, keysIn, keyText, type KeyedRelation } from '../../../resources/keyed-relations';
import { propertyIn, type RowContext } from '../../../resources/rows';
import { toPointer } from '../../../schema/check/validation-error';
import { readSelections } from '../../../schema/input/selections';
import type { Submission } from '../../../schema/input/submission';
import { isDictionary, isList, ownMember, put, toList, valueAt, type Members } from '../../../values/json';
import { lazily } from '../../../values/memo';
import { phrase, type Phrase } from '../../../words/phrase';
import { stateOf } from '../../request/state';
import { missingReferences } from '../access/references';
import { LinkReader } from './link-reader';
import { isHref, keyFieldOf, type Statement } from './sent';

/** The keys of a relation, as text. */
type Keys = readonly string[];

export interface Owner {
  /** The stored row. A form of the collection has none. */
  readonly row: RowContext | undefined;
  /** The row as a write of these values would leave it. It fills the other parameters of a related path. */
  after(values: Members): RowContext;
}

/**
 * Turns each relation that is set under its rel into a value of its key's field, so that the later steps see only
 * keys. Where the key and the rel are both given, the one that changed counts.
 */
export function setKeys(
  req: Request,
  submission: Submission,
  statements: readonly Statement[],
  routed: RoutedForm,
  shown: () => Shown,
  owner: Owner,
): Submission {
  const relations = keyedRelationsOf(routed.definition);
  if (!relations.length || !isDictionary(submission.value)) return submission;
  const state = { ...submission.value };
  const setter = lazily(() => new KeySetter(req, submission, state, shown(), owner));
  // A key may fill a parameter of a longer path: that of a project, the path of the project's labels.
  const depthOf = ({ related }: KeyedRelation) => related.routes.self?.properties.length ?? 0;
  for (const relation of relations.toSorted((a, b) => depthOf(a) - depthOf(b))) {
    const inDocument = statements.filter((one) => one.keyed === relation && one.field !== undefined);
    if (!inDocument.length && !Object.hasOwn(state, relation.rel)) continue;
    const field = keyFieldOf(relation, routed);
    if (field !== undefined) setter().set(relation, field, inDocument);
  }
  return { ...submission, value: state };
}

type Given = Pick<Statement, 'name' | 'targets' | 'isPartial' | 'isWrite'> & { readonly isPlain?: boolean };

/** One relation of one submission. */
interface Place {
  readonly relation: KeyedRelation;
  readonly field: string;
  readonly isMany: boolean;
  /** The keys that the client was shown. */
  readonly old: ReadonlySet<string>;
  readonly after: RowContext;
}

class KeySetter {
  #reader: LinkReader | undefined;

  constructor(
    private readonly req: Request,
    private readonly submission: Submission,
    /** The submission's value, which is changed in place. */
    private readonly state: Members,
    private readonly shown: Shown,
    private readonly owner: Owner,
  ) {}

  get #links(): LinkReader {
    return (this.#reader ??= new LinkReader(this.req));
  }

  set(relation: KeyedRelation, field: string, inDocument: readonly Statement[]): void {
    const { state, shown } = this;
    const given: Given[] = [...this.#takePlain(relation, field, inDocument), ...inDocument];
    const name = given[0]?.name;
    if (name === undefined) return;
    const before = this.#valueBefore(relation, field);
    const old = before === undefined ? undefined : textsOf(before);
    const isLocked = shown.locked.includes(field);
    if (isLocked && !old) throw forbidden(name);

    const isMany = relation.many ?? shown.routed.shape.member(field)?.types.includes('array') ?? false;
    // An error in the field is one in the relation, unless the key's own member turns out to count.
    const submittedUnder = (stateOf(this.req).submittedUnder ??= new Map<string, string>()).set(field, name);
    const stated = this.#read(given, relation, field, isMany, old ?? []);
    const keyNames = Object.keys(state).filter((key) => (this.submission.rename?.(key) ?? key) === field);
    // A control that was shown empty and is still empty says nothing.
    const wasFilled = textsOf(ownMember(shown.values, field)).length > 0;
    const sentKeys = keyNames
      .map((key) => this.#sentKeys(state[key], field))
      .filter((keys) => keys.length > 0 || wasFilled);
    const isChange = (keys: Keys) => !old || !isSameList(keys, old);
    const [changed, ...others] = stated.filter(isChange);
    if (changed && isLocked) throw forbidden(name);
    const changedKeys = sentKeys.filter(isChange);
    if (changed && [...others, ...changedKeys].some((keys) => !isSameSet(keys, changed))) {
      throw wrong(field, phrase('{field} and {name} disagree. Change only one of them', { field, name }));
    }
    if (isLocked || !stated.length || (changed ? changedKeys : sentKeys).length) {
      submittedUnder.delete(field);
      return;
    }
    if (!changed && !this.#needsUnchanged(field)) return;

    for (const key of keyNames) Reflect.deleteProperty(state, key);
    put(
      state,
      field,
      changed ? toValue(changed, before, isMany) : (ownMember(shown.values, field) ?? before),
    );
  }

  /** Takes a plain member such as `{ "assignee": "/members/2" }` out of the state, and any copy that `read` made. */
  #takePlain(relation: KeyedRelation, field: string, inDocument: readonly Statement[]): Given[] {
    const { state } = this;
    const { rel } = relation;
    const value = ownMember(state, rel);
    const targets = keysIn(value).map((item) => valueAt(item, ['href']) ?? item);
    const isLink = (target: unknown) =>
      typeof target === 'string' && this.#links.keyIn(target, relation) !== undefined;
    // A rel may have the name of its key, or of a field of the state that shows the related rows.
    const isState =
      rel === field
        ? !targets.length || !targets.every(isLink)
        : this.submission.rename?.(rel) !== rel && this.#isEdit;
    for (const { name } of inDocument) {
      if (name !== rel && name !== field) Reflect.deleteProperty(state, name);
    }
    if (value === undefined || isState) return [];
    const isCopy = inDocument.some(({ name }) => name === rel);
    if (!isCopy && (relation.isImplied || (relation.parameter === undefined && targets.length))) {
      if (relation.isImplied) return [];
      throw wrong(rel, phrase('{field} cannot be set by a link. Send {name}', { field: rel, name: field }));
    }
    Reflect.deleteProperty(state, rel);
    const hrefs = targets.map((target) => (typeof target === 'string' ? target : ''));
    return isCopy ? [] : [{ name: rel, targets: hrefs, isPlain: true }];
  }

  get #isEdit(): boolean {
    const { method, ofCollection } = this.shown.routed.operation;
    return isEditMethod(method) && !ofCollection;
  }

  /** What the client was shown as the key. `undefined` where that is hidden from them. */
  #valueBefore(relation: KeyedRelation, field: string): unknown {
    const { row } = this.owner;
    const { values, protection, routed } = this.shown;
    if (!row) return ownMember(values, field) ?? routed.shape.member(field)?.default ?? null;
    if (protection?.hides(field)) return undefined;
    const stored = propertyIn(row, relation.property) ?? null;
    const toJson = (key: unknown) => (typeof key === 'number' || key === null ? key : keyText(key));
    return isList(stored) ? stored.map(toJson) : toJson(stored);
  }

  /** A PATCH may leave an unchanged key out, and so may a PUT whose form never shows it, unless it is required. */
  #needsUnchanged(field: string): boolean {
    const { values, routed } = this.shown;
    return !this.#isEdit || Object.hasOwn(values, field) || routed.shape.requires(field);
  }

  #sentKeys(value: unknown, field: string): Keys {
    const plain = valueAt(readSelections({ [field]: value }, this.shown.routed.checker.chosen), [field]);
    return textsOf(toList(plain).filter((key) => key !== ''));
  }

  /** Each thing that the document says of the relation. For a to-one relation, every target says one. */
  #read(given: readonly Given[], relation: KeyedRelation, field: string, isMany: boolean, old: Keys): Keys[] {
    const { rename } = this.submission;
    const values = Object.entries(this.state).map(([key, value]) => [rename?.(key) ?? key, value] as const);
    const place = {
      relation,
      field,
      isMany,
      old: new Set(old),
      after: this.owner.after(Object.fromEntries(values)),
    };
    const all = given.flatMap((one) => {
      const targets = this.#withoutOwnLink(one, relation);
      const isPartial = one.isPartial === true || targets.length < one.targets.length;
      if (one.targets.length && !targets.length) return [];
      const keys = this.#keysOf(targets, place);
      // Several formats write embeds ahead of links, so the order in a document says nothing.
      const isReordered = !one.isPlain && !one.isWrite && isSameSet(keys, old);
      return { keys: isReordered ? old : keys, isPartial, isWhole: one.isPlain ?? one.isWrite };
    });
    if (!isMany) {
      if (all.some(({ keys, isWhole }) => isWhole && keys.length > 1)) {
        throw wrong(field, phrase('{field} must refer to one resource, not several', { field }));
      }
      return all.flatMap(({ keys }) => (keys.length ? keys.map((key) => [key]) : [[]]));
    }
    const known = new Set([...old, ...all.flatMap(({ keys, isPartial }) => (isPartial ? [] : keys))]);
    return all.map(({ keys, isPartial }) => (isPartial && keys.every((key) => known.has(key)) ? old : keys));
  }

  /** The definition may have a link of its own under the rel, such as one to a list of the related resources. */
  #withoutOwnLink({ targets }: Given, relation: KeyedRelation): Given['targets'] {
    const { rel, isImplied } = relation;
    const { spec, main } = this.shown.routed.definition;
    const { row } = this.owner;
    if (!row || isImplied || !ownMember(spec.links ?? {}, rel)) return targets;
    const own = toList(main.links(row)[rel]).map((link) => valueAt(link, ['href']) ?? link);
    const isOwn = (href: string) =>
      own.some((one) => typeof one === 'string' && this.#links.isSame(href, one));
    return targets.filter((one) => !isHref(one) || !isOwn(one) || this.#links.keyOf(one, relation, row));
  }

  #keysOf(targets: Given['targets'], { relation, field, isMany, old, after }: Place): Keys {
    const { row } = this.owner;
    return targets.map((target, index) => {
      // The write may move the row, and a link that it had before is then no change.
      const kept = row && this.#links.keyOf(target, relation, row);
      const key = kept !== undefined && old.has(kept) ? kept : this.#links.keyOf(target, relation, after);
      if (key) return key;
      throw missingReferences(this.req, [isMany ? [field, index] : [field]]);
    });
  }
}

const textsOf = (value: unknown): Keys => keysIn(value).map((key) => keyText(key) ?? '');

const isSameList = (one: Keys, other: Keys) =>
  one.length === other.length && one.every((key, index) => key === other[index]);

const isSameSet = (one: Keys, other: Keys) =>
  one.length === other.length && isSameList(one.toSorted(), other.toSorted());

/** A key that the row has already keeps its type. A new one is text, which is converted as a form's field is. */
function toValue(keys: Keys, before: unknown, isMany: boolean): unknown {
  const stored = new Map(keysIn(before).map((key) => [keyText(key), key]));
  const values = keys.map((key) => stored.get(key) ?? key);
  return isMany ? values : (values[0] ?? null);
}

const wrong = (name: string, detail: Phrase) => invalid(422, [{ pointer: toPointer([name]), detail }]);

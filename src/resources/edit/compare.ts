import { looksEmpty } from '../../schema/input/blanks';
import { fromControl } from '../../schema/input/controls';
import { hasDefault } from '../../schema/input/standard';
import type { Shape } from '../../schema/shape/shape';
import { isDictionary, isList, ownMember, put, type Members } from '../../values/json';
import { pairItems } from './pair-items';
import { branchesOf, newBranch } from './unions';

/** How one value that the client proposes differs from the one that was shown. */
export interface Comparison {
  readonly isChanged: boolean;
  /** What the schema is to validate. `undefined` leaves the member out. */
  readonly value: unknown;
  /** For a changed object that takes the place of an object: each member of either. */
  readonly members?: ReadonlyMap<string, Comparison>;
  /** For a changed object that has moved to another branch of its union: that branch. */
  readonly branch?: Shape | undefined;
  /** For a changed list: each item that stands for one that was shown, with the index of that one. */
  readonly items?: readonly (readonly [Comparison, index: number] | undefined)[];
}

export interface Origin {
  /** Whether the body was form-encoded or multipart. */
  readonly fromText: boolean;
  /** Whether it may be a whole form, whose client sends every control as text, touched or not. */
  readonly isForm: boolean;
}

/** Compares a whole submission. Its `members` are there even if nothing changed. */
export function compareFields(sent: unknown, shown: Members, shape: Shape, origin: Origin): Comparison {
  if (!isDictionary(sent)) return { isChanged: true, value: sent };
  const comparison = compareMembers(sent, shown, shape, origin);
  const value = comparison.value as Members;
  // The caller cannot repeat a value that they were not shown, so `null` passes in its place where it can.
  for (const [name, field] of shape.properties) {
    const isMissing = field.nullable && !Object.hasOwn(value, name) && !Object.hasOwn(shown, name);
    if (isMissing && shape.requires(name) && !field.secret && !field.takesFiles) put(value, name, null);
  }
  return comparison;
}

function compare(sent: unknown, shown: unknown, shape: Shape | undefined, origin: Origin): Comparison {
  if (sent === shown || shape?.readOnly) return unchanged(shown ?? sent, shape);
  if (isDictionary(sent) && isDictionary(shown)) return compareMembers(sent, shown, shape, origin);
  if (isList(sent) && isList(shown)) return compareItems(sent, shown, shape, origin);
  if (!isUntouched(sent, shown, shape, origin)) return { isChanged: true, value: sent };
  // A text field over a stored number: the schema takes the text that the form sent, and not the number.
  const takesOnlySent = typeof sent === 'string' && sent !== '' && shape?.types.join() === 'string';
  return unchanged(takesOnlySent ? sent : shown, shape);
}

function compareMembers(sent: Members, shown: Members, shape: Shape | undefined, origin: Origin): Comparison {
  const members = new Map<string, Comparison>();
  const value: Members = {};
  const branch = shape && branchesOf(shape).length ? newBranch(shape, sent, shown) : undefined;
  let isChanged = false;
  const add = (name: string) => {
    const [given, old] = [ownMember(sent, name), ownMember(shown, name)];
    const member = shape?.member(name);
    // No form has a control for a member that the schema does not name, so leaving it out does not remove it.
    const isUndeclared = !member && shape !== undefined && shape.properties.size > 0;
    let comparison = compare(isUndeclared && given === undefined ? old : given, old, member, origin);
    if (!comparison.isChanged && !hasPlace(name, shape, branch)) comparison = LEFT_OUT;
    // An optional null that is left out stays out, unless a default would take its place.
    if (given === undefined && old === null && member && !hasDefault(member) && !shape?.requires(name)) {
      comparison = LEFT_OUT;
    }
    // An untouched control of a required field is validated as the empty text that it is.
    if (comparison.value === undefined && given === '' && shape?.requires(name) && !member?.secret) {
      comparison = { isChanged: false, value: given };
    }
    members.set(name, comparison);
    isChanged ||= comparison.isChanged;
    if (comparison.value !== undefined) put(value, name, comparison.value);
  };
  for (const name of Object.keys(sent)) add(name);
  for (const name of Object.keys(shown)) if (!members.has(name)) add(name);
  return { isChanged, value, members, branch };
}

function compareItems(
  sent: readonly unknown[],
  shown: readonly unknown[],
  shape: Shape | undefined,
  origin: Origin,
): Comparison {
  const pairs = pairItems(sent, shown, shape);
  const compareAt = (index: number, old: number) =>
    compare(sent[index], shown[old], shape?.member(index), origin);
  const items = pairs.map((old, index) =>
    old === undefined ? old : ([compareAt(index, old), old] as const),
  );
  const isChanged =
    sent.length !== shown.length || items.some((item, index) => item?.[1] !== index || item[0].isChanged);
  return { isChanged, value: sent.map((item, index) => items[index]?.[0].value ?? item), items };
}

const LEFT_OUT: Comparison = { isChanged: false, value: undefined };

const unchanged = (value: unknown, shape: Shape | undefined): Comparison => ({
  isChanged: false,
  value: asInput(value, shape),
});

/** A shown value without what its schema would refuse: unknown members, and a database's `null` for "optional". */
function asInput(value: unknown, shape: Shape | undefined): unknown {
  if (!shape || typeof value !== 'object') return value;
  if (value === null) return shape.nullable || !shape.types.length ? null : undefined;
  if (isList(value)) return value.map((item, index) => asInput(item, shape.member(index)) ?? null);
  const result: Members = {};
  for (const [name, member] of Object.entries(value)) {
    const kept = hasPlace(name, shape) ? asInput(member, shape.member(name)) : undefined;
    if (kept !== undefined) put(result, name, kept);
  }
  return result;
}

function hasPlace(name: string, shape: Shape | undefined, branch?: Shape): boolean {
  if (!shape) return true;
  if (branch && !branch.member(name)) return shape.common.properties.has(name);
  return (
    shape.member(name) !== undefined || !(shape.isClosed || branchesOf(shape).some((one) => one.isClosed))
  );
}

/** Whether a value that is not the shown one is what a client makes of it without anyone's touching it. */
function isUntouched(sent: unknown, shown: unknown, shape: Shape | undefined, origin: Origin): boolean {
  const { isForm, fromText } = origin;
  if (sent === undefined) {
    return (
      shown === null ||
      (isForm && isDictionary(shown) && looksEmpty(shown)) ||
      (fromText && isUnticked(shown))
    );
  }
  if (shown === undefined || shown === null) return isForm && isEmptyControl(sent, fromText);
  if (typeof shown === 'object' || typeof sent === 'object') return false;
  if (shape && fromControl(shown, shape, false) === sent) return true;
  if (typeof shown === 'string' && typeof sent === 'string') return isSameText(sent, shown, shape, fromText);
  // A bigint is text in the state, and may come back as a number.
  if (shape?.native === 'bigint') return asText(sent) === asText(shown);
  return isForm && sent === asText(shown);
}

const asText = (scalar: unknown) => (typeof scalar === 'string' ? scalar : JSON.stringify(scalar));

/** A browser leaves out a tick box that is not ticked, and a list of choices of which none is chosen. */
const isUnticked = (shown: unknown) => shown === false || shown === '' || (isList(shown) && !shown.length);

function isEmptyControl(sent: unknown, fromText: boolean): boolean {
  if (!isDictionary(sent)) return sent === '' || (fromText && sent === false);
  const members = Object.values(sent);
  return members.length > 0 && members.every((member) => isEmptyControl(member, fromText));
}

function isSameText(sent: string, shown: string, shape: Shape | undefined, fromText: boolean): boolean {
  if (shape?.text('format') === 'date-time') return withoutZeros(sent) === withoutZeros(shown);
  // A browser sends each line break as CRLF.
  return fromText && sent === shown.replace(/\r?\n/g, '\r\n');
}

/** `09:30:00.000Z` and `09:30:00Z` are one time. */
const withoutZeros = (timestamp: string) => timestamp.replace(/\.0{1,9}Z$/, 'Z');

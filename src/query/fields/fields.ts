import { toMemberName } from '../../formats/json-api/names';
import { isQueryMethod } from '../../model/resource';
import { fieldMessage } from '../../schema/check/validation-error';
import type { JsonSchema } from '../../schema/schema';
import { toVariable } from '../../urls/template';
import { put } from '../../values/json';
import { lazily } from '../../values/memo';
import { show } from '../../values/usage-error';
import type { Message } from '../../words/messages';
import { phrase } from '../../words/phrase';
import { BoundedCache } from '../cache';
import {
  badParameter,
  itemsOf,
  withoutIndex,
  type Caller,
  type FormPart,
  type Pair,
  type ParameterKind,
  type Variable,
} from '../parameter';
import { Selection } from './selection';
import { hasField, offeredKeys, typesBelow, type Target } from './targets';

const NAME = 'fields';
/** `fields[Member]`, or `fields.Member` as a template spells it. */
const TYPED = /^fields(?:\[(.+)\]|\.(.+))$/;
const MAX_NAMES = 200;

const bracketedName = ({ type }: Target) => (type === undefined ? NAME : `${NAME}[${type}]`);
const dottedName = ({ type }: Target) => (type === undefined ? NAME : `${NAME}.${type}`);

/** `?fields=title,status` and `?fields[Member]=name`: the part of the state that the client wants. */
export const fieldsParameters: ParameterKind = ({
  definition,
  operation,
  collection,
  dialect,
  isDeclared,
}) => {
  const answersWithRows =
    operation.returns === definition && !(operation.form && isQueryMethod(operation.method));
  if (!dialect.hasSparseFields || !answersWithRows || isDeclared(NAME)) return undefined;
  const view = collection?.view ?? definition.main;
  // An embedded definition may be given by a function, and not exist yet.
  const targets = lazily((): Target[] => [{ type: undefined, views: [view] }, ...typesBelow(view)]);
  // A selection is the same for every caller. Only the hint for a wrong one is not.
  const selections = new BoundedCache<Selection>();
  const selectionOf = (given: readonly Pair[], caller: Caller) =>
    selections.get(JSON.stringify(given), () => select(given, targets(), caller));

  return {
    claims: (name) => name === NAME || name.startsWith(`${NAME}[`) || name.startsWith(`${NAME}.`),

    read(given, request) {
      const selection = given.length ? selectionOf(given, request) : undefined;
      if (!selection?.keys.size) return {};
      request.distinguish(selection.text);
      return { fields: selection.narrow };
    },

    // Only a client that has asked for fields gets a control for them, which keeps its choice when it searches.
    draw: ({ fields }, request, given) => fields && draw(selectionOf(given, request), request),

    describe: (caller) => (operation.form ? [] : targets().map((target) => describe(target, caller))),
  };
};

function select(given: readonly Pair[], targets: readonly Target[], caller: Caller): Selection {
  const keys = new Map<Target, Set<string>>();
  for (const [spelling, text] of given) {
    const name = withoutIndex(spelling);
    const target = targetOf(name, targets);
    const items = itemsOf(text);
    // To JSON:API, an empty `fields[type]` asks for no field. Any other blank is a control that was left empty.
    if (!items.length && !name.endsWith(']')) continue;
    const names = new Set([...(keys.get(target) ?? []), ...items]);
    keys.set(target, names);
    if (names.size > MAX_NAMES) {
      throw badParameter(name, fieldMessage('{field} must have at most {max} items', { max: MAX_NAMES }));
    }
    const unknown = items.find((item) => !hasField(target, item));
    if (unknown !== undefined) {
      const choices = offeredKeys(target, caller).join(', ');
      throw badParameter(
        name,
        fieldMessage('{field} must be among {choices}, not {value}', { choices, value: show(unknown) }),
      );
    }
  }
  return new Selection(keys);
}

function targetOf(name: string, targets: readonly Target[]): Target {
  const [, bracketed, dotted] = TYPED.exec(name) ?? [];
  const given = bracketed ?? dotted;
  const target = targets.find(({ type }) =>
    type === undefined ? name === NAME : type === given || toMemberName(type) === given,
  );
  if (target) return target;
  const choices = targets.map(bracketedName).join(', ');
  throw badParameter(name, fieldMessage('{field} is not a known parameter. Use {choices}', { choices }));
}

const controls = new BoundedCache<JsonSchema>();

function draw({ keys }: Selection, caller: Caller): FormPart | undefined {
  const values = {};
  const lists: [name: string, choices: readonly string[]][] = [];
  for (const [target, names] of keys) {
    const offered = offeredKeys(target, caller);
    const chosen = [...names].filter((name) => !offered.length || offered.includes(name));
    if (!chosen.length) continue;
    put(values, dottedName(target), chosen);
    lists.push([dottedName(target), offered.length ? offered : chosen]);
  }
  if (!lists.length) return undefined;
  const schema = controls.get(JSON.stringify(lists), () => {
    const entries = lists.map(([name, choices]) => {
      const title = name === NAME ? ('Fields to show' satisfies Message) : undefined;
      return [name, { ...listOf(choices), ...(title && { title }) }] as const;
    });
    return { type: 'object', properties: Object.fromEntries(entries) };
  });
  return { schema, values, order: 2 };
}

function describe(target: Target, caller: Caller): Variable {
  const { type } = target;
  return {
    name: bracketedName(target),
    inTemplate: type === undefined ? NAME : `${NAME}.${toVariable(type)}`,
    schema: listOf(offeredKeys(target, caller)),
    description:
      type === undefined
        ? phrase('The only fields of the state to send')
        : phrase('The only fields to send of each {type}', { type }),
  };
}

const listOf = (keys: readonly string[]): JsonSchema => ({
  type: 'array',
  items: { type: 'string', ...(keys.length > 0 && { enum: keys }) },
});

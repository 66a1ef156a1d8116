import { toMemberName } from '../../formats/json-api/names';
import { isQueryMethod } from '../../model/resource';
import type { CompiledDefinition, View } from '../../resources/compiled-definition';
import { fieldMessage } from '../../schema/check/validation-error';
import type { JsonSchema } from '../../schema/schema';
import { shapeOf } from '../../schema/shape/shape';
import { toVariable } from '../../urls/template';
import { put } from '../../values/json';
import { lazily, memoByText } from '../../values/memo';
import { show } from '../../values/usage-error';
import type { Message } from '../../words/messages';
import { phrase } from '../../words/phrase';
import { isAmong } from '../listed-fields';
import {
  badParameter,
  itemsOf,
  withoutIndex,
  type Caller,
  type Pair,
  type ParameterKind,
} from '../parameter';
import { Fieldset } from './fieldset';

const NAME = 'fields';
/** `fields[Member]`, or `fields.Member` as a template spells it. */
const TYPED = /^fields(?:\[(.+)\]|\.(.+))$/;
const MAX_NAMES = 200;

/** What one of the parameters narrows: the primary resources, or all those of a type. */
interface Target {
  readonly type: string | undefined;
  /** The views that such resources may be shown in. */
  readonly views: View[];
}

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
  const primary: Target = { type: undefined, views: [view] };
  // An embedded definition may be given by a function, and not exist yet.
  const typed = lazily(() => typesBelow(view));

  const targetOf = (name: string): Target => {
    if (name === NAME) return primary;
    const [, bracketed, dotted] = TYPED.exec(name) ?? [];
    const given = bracketed ?? dotted;
    const target = typed().find(({ type = '' }) => type === given || toMemberName(type) === given);
    if (target) return target;
    const choices = [primary, ...typed()].map(bracketedName).join(', ');
    throw badParameter(name, fieldMessage('{field} is not a known parameter. Use {choices}', { choices }));
  };

  const namesByTarget = (given: readonly Pair[], caller: Caller) => {
    const asked = new Map<Target, Set<string>>();
    for (const [spelling, text] of given) {
      const name = withoutIndex(spelling);
      const target = targetOf(name);
      const items = itemsOf(text);
      // To JSON:API, an empty `fields[type]` asks for no field. Any other blank is a control that was left empty.
      if (!items.length && !name.endsWith(']')) continue;
      const names = asked.get(target) ?? new Set();
      asked.set(target, names);
      for (const item of items) names.add(checkName(name, item, target, caller));
      if (names.size > MAX_NAMES) {
        throw badParameter(name, fieldMessage('{field} must have at most {max} items', { max: MAX_NAMES }));
      }
    }
    return asked;
  };

  return {
    claims: (name) => name === NAME || name.startsWith(`${NAME}[`) || name.startsWith(`${NAME}.`),

    read(given, request) {
      const asked = given.length ? [...namesByTarget(given, request)] : [];
      if (!asked.length) return {};
      const byType = new Map(asked.map(([{ type }, names]) => [type, new Fieldset(names)]));
      request.distinguish([...byType].map(([type = '', { key }]) => `${type}=${key}`).join('&'));
      const ofPrimary = byType.get(undefined);
      return {
        fields(whole, isPrimary) {
          const fieldset = isPrimary && ofPrimary ? ofPrimary : byType.get(whole.definition.spec.type ?? '');
          return fieldset ? fieldset.narrow(whole) : whole;
        },
      };
    },

    // Only a client that has asked for fields gets a control for them, which keeps its choice when it searches.
    draw(_, request, given) {
      const asked = given.length ? [...namesByTarget(given, request)].filter(([, names]) => names.size) : [];
      if (!asked.length) return undefined;
      const [values, choices] = [{}, {}];
      for (const [target, names] of asked) {
        put(values, dottedName(target), [...names]);
        put(choices, dottedName(target), offeredKeys(target, request));
      }
      return { schema: controlsOf(JSON.stringify(Object.keys(values))), values, choices, order: 2 };
    },

    describe: (caller) =>
      (operation.form ? [] : [primary, ...typed()]).map((target) => {
        const { type } = target;
        const keys = offeredKeys(target, caller);
        return {
          name: bracketedName(target),
          inTemplate: type === undefined ? NAME : `${NAME}.${toVariable(type)}`,
          schema: { type: 'array', items: { type: 'string', ...(keys?.length && { enum: keys }) } },
          description:
            type === undefined
              ? phrase('The only fields of the state to send')
              : phrase('The only fields to send of each {type}', { type }),
        };
      }),
  };
};

const bracketedName = ({ type }: Target) => (type === undefined ? NAME : `${NAME}[${type}]`);
const dottedName = ({ type }: Target) => (type === undefined ? NAME : `${NAME}.${type}`);

const controlsOf = memoByText((names): JsonSchema => {
  const control = { type: 'array', items: { type: 'string' } };
  const titled = { ...control, title: 'Fields to show' satisfies Message };
  const entries = (JSON.parse(names) as string[]).map((name) => [name, name === NAME ? titled : control]);
  return { type: 'object', properties: Object.fromEntries(entries) as unknown };
});

/** The types that an answer in this view may hold, at any depth. */
function typesBelow(top: View): Target[] {
  const views = new Set([top]);
  const targets = new Map<string, Target>();
  for (const view of views) {
    for (const embed of view.embeds) views.add(embed.view);
    const { spec, main } = view.definition;
    if (spec.type === undefined) continue;
    if (!targets.get(spec.type)?.views.push(view, main)) {
      targets.set(spec.type, { type: spec.type, views: [view, main] });
    }
  }
  return [...targets.values()];
}

/** The keys of a view's state. `undefined` where they are whatever a row has, and no schema tells. */
function keysOf({ fields, definition: { spec } }: View): string[] | undefined {
  if (fields.declared) return fields.declared.map(({ key }) => key);
  const described = spec.schema && [...shapeOf(spec.schema).properties];
  return described?.flatMap(([key, { secret }]) =>
    secret || fields.propertyOf(key) === undefined ? [] : key,
  );
}

function offeredKeys({ views }: Target, caller: Caller): string[] | undefined {
  const offered = new Set<string>();
  for (const view of views) {
    const keys = keysOf(view);
    if (!keys) return undefined;
    const hidden = caller.unreadable(view.definition);
    for (const key of keys) {
      if (!isAmong(hidden, { key, property: view.fields.propertyOf(key) ?? key })) offered.add(key);
    }
  }
  return [...offered];
}

/** A field that the caller may not read is no error: whether they may is decided row by row, and it is left out. */
function checkName(parameter: string, name: string, target: Target, caller: Caller): string {
  if (target.views.some((view) => (keysOf(view)?.includes(name) ?? true) || isRel(view.definition, name))) {
    return name;
  }
  const choices = offeredKeys(target, caller)?.join(', ') ?? '';
  throw badParameter(
    parameter,
    fieldMessage('{field} must be among {choices}, not {value}', { choices, value: show(name) }),
  );
}

/** JSON:API counts relationships among the fields, so its clients name them too. Links are sent either way. */
function isRel({ spec: { links, embedded } }: CompiledDefinition, name: string): boolean {
  return Object.keys({ ...links, ...embedded }).some((rel) => rel === name || toMemberName(rel) === name);
}

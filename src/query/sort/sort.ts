import type { CompiledDefinition } from '../../resources/compiled-definition';
import { fieldMessage } from '../../schema/check/validation-error';
import { TRANSLATED } from '../../schema/fields/fields';
import type { JsonSchema } from '../../schema/schema';
import type { SortKey } from '../../stores/conditions';
import { memoByObject } from '../../values/memo';
import { at, show, UsageError, within } from '../../values/usage-error';
import { phrase, type Translate } from '../../words/phrase';
import { BoundedCache } from '../cache';
import {
  forbidden,
  listedFields,
  readable,
  storedField,
  type ListedField,
  type StoredField,
} from '../listed-fields';
import {
  badParameter,
  itemsOf,
  withoutIndex,
  type Caller,
  type Pair,
  type ParameterKind,
} from '../parameter';

const NAME = 'sort';

/** One level of an order. */
interface SortField extends StoredField {
  readonly descending: boolean;
}

/** `?sort=-dueOn,title`: the order that `list` gets as `sort`. Every collection has one, which ends with the id. */
export const sortParameter: ParameterKind = ({ definition, collection, isDeclared }) => {
  if (!collection) return undefined;
  const fields = listedFields(definition, 'sort', checkIsScalar);
  const defaults = at(['collection', 'defaultSort'], () =>
    defaultOrder(definition, collection.spec.defaultSort),
  );
  const id = idOf(definition);
  const refuse = (message: string) =>
    within(new UsageError(message), 'collection', fields.length ? 'sort' : 'defaultSort');
  if (fields.length && isDeclared(NAME)) {
    throw refuse(`is read from "${NAME}", which query has too. Keep one of them.`);
  }
  if (id === undefined && (fields.length || defaults.length)) {
    throw refuse('needs an id to order the rows that tie. Make links.self a route that ends with it.');
  }
  const schemasIn = memoByObject<Translate, BoundedCache<JsonSchema>>(() => new BoundedCache());
  const offered = (caller: Caller) => readable(fields, definition, caller);

  /** The order of a field that the caller may not read would tell of its values, so the default leaves it out. */
  const orderOf = (given: readonly Pair[], caller: Caller): readonly SortField[] => {
    const asked = given.length ? askedOrder(given, fields, offered(caller)) : [];
    return asked.length || !defaults.length ? asked : readable(defaults, definition, caller);
  };

  return {
    claims: (name) => fields.length > 0 && withoutIndex(name) === NAME,

    read: (given, request) => ({ sort: endingWith(id, orderOf(given, request)) }),

    draw(_, request, given) {
      const { translate } = request;
      const shown = offered(request);
      if (!shown.length) return undefined;
      const order = orderOf(given, request);
      // A default that no client may ask for is what a blank control stands for.
      const canBeAsked = order.every(({ key }) => shown.some((field) => field.key === key));
      const value = canBeAsked && order.length ? order.map(toText).join() : undefined;
      const compound = order.length > 1 ? value : undefined;
      const key = `${compound ?? ''}&${shown === fields ? '' : shown.map((field) => field.key).join()}`;
      const schema = schemasIn(translate).get(key, () => controlOf(shown, compound, translate));
      return { schema, values: { [NAME]: value }, order: 1 };
    },

    describe(caller) {
      const values = offered(caller).flatMap(({ key }) => [key, `-${key}`]);
      if (!values.length) return [];
      const schema = { type: 'array', items: { type: 'string', enum: values } };
      const description = phrase(
        'The fields to sort by, the first one first. A minus in front means descending',
      );
      return [{ name: NAME, inTemplate: NAME, schema, description }];
    },
  };
};

/** The property that fills the last parameter of `self`. Where a function gives that link, it is the field `id`. */
function idOf({ routes, main }: CompiledDefinition): string | undefined {
  const hasId = main.fields.declared?.some(({ source }) => source === 'id');
  return routes.self?.properties.at(-1) ?? (hasId ? 'id' : undefined);
}

const toText = ({ key, descending }: SortField) => (descending ? `-${key}` : key);

/** A `+` in front means ascending. It has mostly become a space by now. */
const parseItem = (item: string) => ({ name: item.replace(/^[+-]/, ''), descending: item.startsWith('-') });

function checkIsScalar(field: ListedField): ListedField {
  if (!field.shape.types.some((type) => type === 'array' || type === 'object')) return field;
  throw new UsageError(
    `names ${show(field.key)}, which is a list or an object, and so has no order. Remove it.`,
  );
}

function defaultOrder(definition: CompiledDefinition, text = ''): SortField[] {
  const levels = itemsOf(text)
    .map(parseItem)
    .map(({ name, descending }) => ({ ...storedField(definition, name), descending }));
  const repeated = levels.find((level) => levels.find(({ key }) => key === level.key) !== level);
  if (repeated) throw new UsageError(`names ${show(repeated.key)} twice. Keep one.`);
  return levels;
}

function askedOrder(
  given: readonly Pair[],
  fields: readonly ListedField[],
  offered: readonly ListedField[],
): SortField[] {
  const levels: SortField[] = [];
  for (const [, text] of given) {
    for (const item of itemsOf(text)) {
      const { name, descending } = parseItem(item);
      const field = fields.find(({ key }) => key === name);
      if (!field) throw unknownField(item, offered);
      if (!offered.includes(field)) throw forbidden(NAME, 'sort', field);
      if (levels.some(({ key }) => key === name)) {
        throw badParameter(NAME, fieldMessage('{field} must not have the same item twice'));
      }
      levels.push({ key: name, property: field.property, descending });
    }
  }
  return levels;
}

function unknownField(item: string, offered: readonly ListedField[]) {
  const choices = offered.flatMap(({ key }) => [key, `-${key}`]).join(', ');
  return badParameter(
    NAME,
    choices
      ? fieldMessage('{field} must be among {choices}, not {value}', { choices, value: show(item) })
      : fieldMessage('{field} is not allowed'),
  );
}

/** The id settles every tie, so that no row repeats or vanishes between pages. Nothing after it could matter. */
function endingWith(id: string | undefined, levels: readonly SortField[]): SortKey[] {
  const sort: SortKey[] = [];
  for (const { property, descending } of levels) {
    sort.push({ property, descending });
    if (property === id) return sort;
  }
  if (id !== undefined) sort.push({ property: id, descending: false });
  return sort;
}

/** A choice of each field in each direction. `compound` is an order by several fields, which the request has now. */
function controlOf(
  fields: readonly ListedField[],
  compound: string | undefined,
  translate: Translate,
): JsonSchema {
  const choices = fields.flatMap(({ key, label: name }) => [
    { const: key, title: phrase('{name}, ascending', { name }).in(translate) },
    { const: `-${key}`, title: phrase('{name}, descending', { name }).in(translate) },
  ]);
  const oneOf = compound ? [...choices, { const: compound }] : choices;
  const title = phrase('Sort by').in(translate);
  return { type: 'object', properties: { [NAME]: { type: 'string', title, oneOf, [TRANSLATED]: true } } };
}

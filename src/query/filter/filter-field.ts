import { show, UsageError } from '../../values/usage-error';
import type { ListedField } from '../listed-fields';
import type { Scope } from '../parameter';
import { valueTypeOf, type ValueType } from './value-type';

/** The word in front of a field in JSON:API's spelling, `filter[status]`. */
export const FAMILY = 'filter';

/** As the query has them. `eq` is the field's name alone, and takes several values. */
export type Operator = 'eq' | 'ne' | 'lt' | 'lte' | 'gt' | 'gte' | 'null';

export const RANGE: readonly Operator[] = ['gte', 'lte', 'gt', 'lt'];

/** A field that a client may filter by. */
export interface FilterField extends ListedField {
  /** Of the field's value, or of each item where it is a list. */
  readonly type: ValueType;
  /** Whether the key alone means something else in this query, as `limit` does. It is then `filter[limit]`. */
  readonly needsFamily: boolean;
  /** The operators that it takes. */
  readonly accepted: readonly Operator[];
  /** Those of them that are of use, and so are documented and in the link template. */
  readonly offered: readonly Operator[];
  /** Those that the search form always has a control for. */
  readonly drawn: readonly Operator[];
  /** Whether its control is a list to choose from. */
  readonly hasChoices: boolean;
}

/** `id`, `ownerId`, `owner_id` and the like, which nobody wants a range of. */
const ID = /(?:^|[_-])ids?$|[a-z\d](?:Id|ID)s?$/;

export function toFilterField(field: ListedField, scope: Scope): FilterField {
  const { key, property, shape, input, mayBeNull } = field;
  const isList = shape.types.join() === 'array' && !shape.isTuple;
  const type = isList ? valueTypeOf(shape.items, input.items) : valueTypeOf(shape, input);
  if (!type) {
    throw new UsageError(
      `names ${show(key)}, whose schema gives it no single type. Make it a string, a number, a boolean, a date, an enum or a list of one of those.`,
    );
  }
  const taken = [key, FAMILY].find(scope.isDeclared);
  if (taken === key || (taken && scope.isClaimed(key))) {
    throw new UsageError(`names ${show(key)}, but query has ${show(taken)} too. Keep one of them.`);
  }
  const { embedded = {}, collection } = scope.definition.spec;
  const hasChoices = type.choices !== undefined || Object.hasOwn(collection?.choices ?? {}, key);
  const isId = ID.test(key) || Object.values(embedded).some((embed) => embed.key === property);
  const isRange = !isList && type.kind === 'quantity' && !isId;
  const ifSo = (condition: boolean, ...operators: Operator[]) => (condition ? operators : []);
  return {
    ...field,
    type,
    hasChoices,
    needsFamily: key === FAMILY || scope.isClaimed(key),
    accepted: ['eq', ...ifSo(!isList && type.kind !== 'choice', ...RANGE), ...ifSo(!isList, 'ne', 'null')],
    offered: [
      'eq',
      ...ifSo(isRange, ...RANGE),
      ...ifSo(!isList, 'ne'),
      ...ifSo(!isList && mayBeNull, 'null'),
    ],
    drawn: isRange && !hasChoices ? ['gte', 'lte'] : ['eq'],
  };
}

/** A condition's name with brackets, as documentation and hints have it: `dueOn[lt]`. */
export function bracketedName({ key, needsFamily }: FilterField, operator: Operator): string {
  return (needsFamily ? `${FAMILY}[${key}]` : key) + (operator === 'eq' ? '' : `[${operator}]`);
}

/** The same with dots, for forms and templates, where brackets would have to be escaped: `dueOn.lt`. */
export function dottedName({ key, needsFamily }: FilterField, operator: Operator): string {
  return (needsFamily ? `${FAMILY}.${key}` : key) + (operator === 'eq' ? '' : `.${operator}`);
}

/** Whether a condition with this operator takes several values. */
export const takesSeveral = (operator: Operator): boolean => operator === 'eq' || operator === 'ne';

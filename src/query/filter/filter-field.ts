import type { CompiledDefinition } from '../../resources/compiled-definition';
import type { KeyRelation } from '../../resources/relation-choices';
import { show, UsageError } from '../../values/usage-error';
import type { ListedField } from '../listed-fields';
import type { Setup } from '../parameter';
import { valueTypeOf, type ValueType } from './value-type';

/** The word in front of a field in JSON:API's spelling, `filter[status]`. */
export const FAMILY = 'filter';

/** As the query has them. `eq` is the field's name alone, and takes several values. */
export type Operator = 'eq' | 'ne' | 'lt' | 'lte' | 'gt' | 'gte' | 'null';

export const RANGE: readonly Operator[] = ['gte', 'lte', 'gt', 'lt'];

/** A field that a client may filter by. */
export interface FilterField extends ListedField {
  readonly isList: boolean;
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
  /** Present where the field holds the key of an embed. */
  readonly relation: KeyRelation | undefined;
}

/** `id`, `ownerId`, `owner_id` and the like, which nobody wants a range of. */
const ID = /(?:^|[_-])ids?$|[a-z\d](?:Id|ID)s?$/;

export function toFilterField(field: ListedField, setup: Setup): FilterField {
  const { key, shape, input, mayBeNull } = field;
  const isList = shape.types.join() === 'array' && !shape.isTuple;
  const type = isList ? valueTypeOf(shape.items, input.items) : valueTypeOf(shape, input);
  if (!type) {
    throw new UsageError(
      `names ${show(key)}, whose schema gives it no single type. Make it a string, a number, a boolean, a date, an enum or a list of one of those.`,
    );
  }
  if (setup.isDeclared(key)) {
    throw new UsageError(`names ${show(key)}, but query has ${show(key)} too. Keep one of them.`);
  }
  if (setup.isClaimed(key) && setup.isClaimed(`${FAMILY}[${key}]`)) {
    throw new UsageError(
      `names ${show(key)}, but both ${key} and ${FAMILY}[${key}] mean something else here. Rename the field.`,
    );
  }
  const hasChoices = type.choices !== undefined || Object.hasOwn(setup.collection?.spec.choices ?? {}, key);
  const relation = relationOf(setup.definition, field);
  const isId = ID.test(key) || relation !== undefined;
  const isRange = !isList && type.kind === 'quantity' && !isId;
  const ifSo = (condition: boolean, ...operators: Operator[]) => (condition ? operators : []);
  return {
    ...field,
    type,
    isList,
    hasChoices,
    relation,
    needsFamily: key === FAMILY || setup.isClaimed(key),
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

function relationOf({ embeds }: CompiledDefinition, { key, property }: ListedField): KeyRelation | undefined {
  const embed = embeds.find(({ relation }) => relation?.kind === 'key' && relation.property === property);
  return (
    embed?.relation && {
      relation: embed.relation,
      names: [key],
      collection: () => embed.view.definition.collection,
    }
  );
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

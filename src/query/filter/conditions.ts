import { fieldMessage } from '../../schema/check/validation-error';
import type { Condition } from '../../stores/conditions';
import { show } from '../../values/usage-error';
import { badParameter, checkText } from '../parameter';
import { takesSeveral, type FilterField, type Operator } from './filter-field';
import { BOOLEAN } from './value-type';

/** In one query. Each value of a `ne` is a condition of its own. */
export const MAX_CONDITIONS = 30;
/** In the list that one field is compared with. */
export const MAX_VALUES = 100;
const MAX_VALUE_LENGTH = 500;

/** The values that a query gives for one field and operator, in whatever spellings. */
interface Group {
  readonly field: FilterField;
  readonly operator: Operator;
  readonly values: unknown[];
}

/** Collects the conditions of one query, and holds it to the limits. */
export class Conditions {
  readonly #groups: Group[] = [];
  #count = 0;

  /** `name` is as the client spelled it. Throws a 400 problem. */
  add(name: string, field: FilterField, operator: Operator, text: string): void {
    let group = this.#groups.find((one) => one.field === field && one.operator === operator);
    if (!group) this.#groups.push((group = { field, operator, values: [] }));
    const type = operator === 'null' ? BOOLEAN : field.type;
    const isSplit =
      text.includes(',') &&
      takesSeveral(operator) &&
      !type.isFreeText &&
      (text.length > MAX_VALUE_LENGTH || type.parse(text) === undefined);
    for (const item of isSplit ? text.split(',') : [text]) {
      checkText(name, item, MAX_VALUE_LENGTH);
      const value = type.parse(item);
      if (value === undefined) {
        const { expected } = type;
        throw badParameter(
          name,
          fieldMessage('{field} must be {expected}, not {value}', { expected, value: show(item) }),
        );
      }
      if (!group.values.some((earlier) => isSame(earlier, value))) this.#addValue(name, group, value);
    }
  }

  #addValue(name: string, { operator, values }: Group, value: unknown): void {
    if (values.length && !takesSeveral(operator)) {
      throw badParameter(name, fieldMessage('{field} was given twice'));
    }
    if (values.length === MAX_VALUES) {
      throw badParameter(name, fieldMessage('{field} must have at most {max} items', { max: MAX_VALUES }));
    }
    if ((operator !== 'eq' || !values.length) && ++this.#count > MAX_CONDITIONS) {
      const message = '{field} is one condition too many. A query may have {max}';
      throw badParameter(name, fieldMessage(message, { max: MAX_CONDITIONS }));
    }
    values.push(value);
  }

  toList(): Condition[] {
    const conditions: Condition[] = [];
    for (const { field, operator, values } of this.#groups) {
      const { property } = field;
      if (operator === 'null') conditions.push({ property, operator, value: values[0] === true });
      else if (operator === 'eq' && values.length > 1) {
        conditions.push({ property, operator: 'in', value: values });
      } else for (const value of values) conditions.push({ property, operator, value });
    }
    return conditions;
  }
}

const isSame = (one: unknown, other: unknown) =>
  one === other || (one instanceof Date && other instanceof Date && one.getTime() === other.getTime());

import { relatedChoices } from '../../resources/relation-choices';
import { TRANSLATED } from '../../schema/fields/fields';
import type { JsonSchema } from '../../schema/schema';
import type { Condition } from '../../stores/conditions';
import { put } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { phrase, type Translate } from '../../words/phrase';
import { BoundedCache } from '../cache';
import type { FormPart, QueryRequest } from '../parameter';
import { dottedName, takesSeveral, type FilterField, type Operator } from './filter-field';
import { BOOLEAN, type ValueType } from './value-type';

const LABELS = {
  ne: '{name} is not',
  lt: '{name} below',
  lte: '{name} to',
  gt: '{name} above',
  gte: '{name} from',
  null: '{name} is empty',
} as const;

interface Control {
  readonly name: string;
  readonly field: FilterField;
  readonly operator: Operator;
  readonly isList: boolean;
}

/**
 * Gives the function that draws the filters of one collection. Beside each field's usual controls, the form has one
 * for every other condition of the query, so that submitting it untouched asks for the same rows.
 */
export function filterControls() {
  const schemasIn = memoByObject<Translate, BoundedCache<JsonSchema>>(() => new BoundedCache());
  return (fields: readonly FilterField[], where: readonly Condition[], request: QueryRequest): FormPart => {
    const { translate } = request;
    const controls: Control[] = [];
    const values = {};
    let choices: FormPart['choices'];
    let key = '';
    for (const field of fields) {
      const conditions = where.filter(({ property }) => property === field.property);
      for (const operator of conditions.length ? field.accepted : field.drawn) {
        const given = valuesOf(conditions, operator);
        if (!given.length && !field.drawn.includes(operator)) continue;
        const name = dottedName(field, operator);
        const isList = given.length > 1 || (field.hasChoices && takesSeveral(operator));
        const control = { name, field, operator, isList };
        controls.push(control);
        if (given.length) put(values, name, isList ? given : given[0]);
        const offer = choicesOf(control, request);
        if (offer) put((choices ??= {}), name, offer);
        key += isList ? `${name}*&` : `${name}&`;
      }
    }
    const schema = schemasIn(translate).get(key, () => ({
      type: 'object',
      properties: Object.fromEntries(controls.map((one) => [one.name, schemaOf(one, translate)])),
    }));
    return { schema, values, choices };
  };
}

/** What a control offers, where its schema has no choices. The collection's own `choices` replace these. */
function choicesOf({ field: { type, relation }, operator, isList }: Control, request: QueryRequest) {
  if (type.choices) return undefined;
  const related = relation && takesSeveral(operator) ? relatedChoices(relation, request.path) : undefined;
  // A list without choices would be drawn as JSON text. A form adds a field's own values to whatever it offers.
  return related ?? (isList ? [] : undefined);
}

function valuesOf(conditions: readonly Condition[], operator: Operator): unknown[] {
  const values: unknown[] = [];
  for (const condition of conditions) {
    if (condition.operator === operator) values.push(condition.value);
    else if (condition.operator === 'in' && operator === 'eq') values.push(...condition.value);
  }
  return values;
}

function schemaOf({ field, operator, isList }: Control, translate: Translate): JsonSchema {
  const label = operator === 'eq' ? field.label : phrase(LABELS[operator], { name: field.label });
  const one = withLabels(operator === 'null' ? BOOLEAN : field.type, translate);
  return {
    ...(isList ? { type: 'array', items: one } : one),
    title: label.in(translate),
    [TRANSLATED]: true,
  };
}

/** A boolean is a choice, since a checkbox could not say "either". */
function withLabels(type: ValueType, translate: Translate): JsonSchema {
  const yesOrNo = [
    { value: true, label: String(phrase('Yes')) },
    { value: false, label: String(phrase('No')) },
  ];
  const choices = type === BOOLEAN ? yesOrNo : type.choices;
  if (!choices?.some(({ label }) => label)) return type.schema;
  return {
    type: type.schema.type,
    oneOf: choices.map(({ value, label }) => ({ const: value, title: label && translate(label) })),
  };
}

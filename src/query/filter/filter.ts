import { fieldMessage } from '../../schema/check/validation-error';
import { toVariable } from '../../urls/template';
import { phrase } from '../../words/phrase';
import { forbidden, isAmong, listedFields, readable } from '../listed-fields';
import { badParameter, withoutIndex, type ParameterKind, type Variable } from '../parameter';
import { Conditions, MAX_CONDITIONS, MAX_VALUES } from './conditions';
import { filterControls } from './controls';
import {
  bracketedName,
  dottedName,
  FAMILY,
  takesSeveral,
  toFilterField,
  type FilterField,
  type Operator,
} from './filter-field';
import { BOOLEAN } from './value-type';

const DESCRIPTIONS = {
  eq: 'Only those whose {name} is one of these',
  ne: 'Only those whose {name} is none of these',
  lt: 'Only those whose {name} is less than this',
  lte: 'Only those whose {name} is at most this',
  gt: 'Only those whose {name} is greater than this',
  gte: 'Only those whose {name} is at least this',
  null: 'With true, only those that have no {name}. With false, only those that have one',
} as const;

/** What a name in the query stands for. Without an operator, the field has none of that name. */
interface Meaning {
  readonly field: FilterField;
  readonly operator?: Operator;
}

/** `?status=todo&dueOn[lt]=2030-01-01`, and the same under `filter[…]`: the conditions that `list` gets as `where`. */
export const filterParameters: ParameterKind = (setup) => {
  const { definition, collection } = setup;
  if (!collection) return undefined;
  const fields = listedFields(definition, 'filter', (field) => toFilterField(field, setup));
  const meaningOf = meaningFinder(fields);
  const variables = new Map(fields.map((field) => [field, variablesOf(field)]));
  const draw = filterControls();
  return {
    claims: (name) => meaningOf(name) !== undefined,

    read(given, request) {
      if (!given.length) return { where: [] };
      const hidden = request.unreadable(definition);
      const conditions = new Conditions();
      for (const [name, text] of given) {
        const { field, operator } = meaningOf(name) as Meaning;
        if (isAmong(hidden, field)) throw forbidden(name, 'filter', field);
        if (!operator) throw unknownOperator(name, field);
        // A form sends its blank controls too.
        if (text) conditions.add(name, field, operator, text);
      }
      return { where: conditions.toList() };
    },

    draw: ({ where = [] }, request) =>
      fields.length ? draw(readable(fields, definition, request), where, request) : undefined,

    describe: (caller) => readable(fields, definition, caller).flatMap((field) => variables.get(field) ?? []),
  };
};

/** Every spelling is listed at start-up, so that reading a name takes one look-up. */
function meaningFinder(fields: readonly FilterField[]): (name: string) => Meaning | undefined {
  const stems = fields.flatMap((field) => {
    const { key, needsFamily } = field;
    const spellings = [`${FAMILY}[${key}]`, `${FAMILY}.${key}`, ...(needsFamily ? [] : [key])];
    return spellings.map((stem) => ({ stem, field }));
  });
  const meanings = new Map<string, Meaning>();
  for (const { stem, field } of stems) {
    for (const word of [...field.accepted, 'in'] as const) {
      const meaning = { field, operator: word === 'in' ? 'eq' : word };
      meanings.set(`${stem}[${word}]`, meaning).set(`${stem}.${word}`, meaning);
    }
  }
  // These go last, so that a field which is really called "price.lt" keeps its name.
  for (const { stem, field } of stems) meanings.set(stem, { field, operator: 'eq' });
  return (name) =>
    meanings.get(name) ??
    meanings.get(withoutIndex(name)) ??
    stems.find(({ stem }) => name.startsWith(`${stem}[`) || name.startsWith(`${stem}.`));
}

function unknownOperator(name: string, field: FilterField) {
  const choices = field.offered.map((operator) => bracketedName(field, operator)).join(', ');
  return badParameter(name, fieldMessage('{field} is not a known parameter. Use {choices}', { choices }));
}

function variablesOf(field: FilterField): Variable[] {
  return field.offered.map((operator) => {
    const { schema } = operator === 'null' ? BOOLEAN : field.type;
    const isList = takesSeveral(operator) && field.type !== BOOLEAN;
    const maxItems = operator === 'eq' ? MAX_VALUES : MAX_CONDITIONS;
    const template =
      operator === 'eq' && field.isList ? 'Only those whose {name} has one of these' : DESCRIPTIONS[operator];
    return {
      name: bracketedName(field, operator),
      inTemplate: dottedName(field, operator).split('.').map(toVariable).join('.') + (isList ? '*' : ''),
      schema: isList ? { type: 'array', items: schema, maxItems } : schema,
      description: phrase(template, { name: field.key }),
    };
  });
}

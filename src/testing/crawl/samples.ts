import { sampleOf } from '../../schema/shape/sample';
import { shapeOf } from '../../schema/shape/shape';
import { withoutVariables } from '../../urls/template';
import { valueAt, type Members } from '../../values/json';
import { nameOf, type EntityField, type EntityForm } from '../read/entity';
import { succeeded, type Sighting, type Walk } from './walk';

/** JSON Schema's words for the types that the formats give their fields. Any other is plain text. */
const SCHEMAS = new Map<string | undefined, Members>([
  ['number', { type: 'number' }],
  ['double', { type: 'number' }],
  ['integer', { type: 'integer' }],
  ['boolean', { type: 'boolean' }],
  ['object', { type: 'object' }],
  ['datetime', { type: 'string', format: 'date-time' }],
  ...['date', 'time', 'duration', 'email', 'url'].map((format): [string, Members] => [
    format,
    { type: 'string', format },
  ]),
]);

const FORMATS = ['email', 'uuid', 'date-time', 'date', 'time'];

/**
 * Values for the required fields that a form leaves empty, so that a submission gets past validation. The first set
 * copies from the resource or one of its members. The second is made up, in case a copy breaks a unique key.
 */
export function samplesFor(form: EntityForm, sighting: Sighting, walk: Walk): Members[] {
  const { state, members = [] } = sighting.entity;
  const states = sighting.entity.members ? members.map((member) => member.state) : [state];
  const empty = form.fields.filter(({ required, value }) => required && value === undefined);
  const copyOf = (field: EntityField) =>
    states.map((one) => valueAt(one, nameOf(field).split('.'))).find((value) => value !== undefined);
  const madeUp = (field: EntityField) => {
    const one = firstChoice(field, sighting, walk) ?? sampleFor(field);
    return field.isList ? [one] : one;
  };
  const copied = empty.map((field) => (field.type === 'file' ? undefined : copyOf(field)));
  const made = Object.fromEntries(empty.map((field) => [nameOf(field), madeUp(field)]));
  if (copied.every((value) => value === undefined)) return [made];
  const copies = empty.flatMap((field, index) =>
    copied[index] === undefined ? [] : [[nameOf(field), copied[index]] as const],
  );
  return [{ ...made, ...Object.fromEntries(copies) }, made];
}

function firstChoice({ choices, choiceSource }: EntityField, { answer }: Sighting, walk: Walk): unknown {
  if (!choiceSource) return choices?.[0];
  const outcome = walk.visits.get(walk.pathOf(withoutVariables(choiceSource.href), answer) ?? '')?.outcome;
  return succeeded(outcome) ? outcome.entity?.members?.[0]?.state[choiceSource.key] : undefined;
}

function sampleFor({ type, constraints = {} }: EntityField): unknown {
  if (type === 'file') return new File(['sample'], 'sample.txt', { type: 'text/plain' });
  // A field with a pattern, as Zod gives an email address or a UUID, is often drawn as plain text.
  const format = FORMATS.find((one) => matches(constraints.pattern, sampleOf(shapeOf({ format: one }))));
  const given = Object.entries(constraints).filter(([, value]) => value !== undefined);
  return sampleOf(
    shapeOf({
      ...Object.fromEntries(given),
      ...(SCHEMAS.get(type) ?? { type: 'string', ...(format && { format }) }),
    }),
  );
}

function matches(pattern: unknown, text: unknown): boolean {
  try {
    return typeof pattern === 'string' && new RegExp(`^(?:${pattern})$`).test(String(text));
  } catch {
    return false;
  }
}

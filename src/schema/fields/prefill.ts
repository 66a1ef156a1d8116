import { isList, isRecord, ownMember, type Json, type JsonObject } from '../../values/json';
import type { Field } from './fields';
import type { Shape } from '../shape/shape';

/** What a field starts with: the given value, else a default, and never a secret or a file. */
export function prefill(
  root: Shape | undefined,
  values: JsonObject | undefined,
  field: Field,
): Json | undefined {
  if (!root || field.hidden) return field.default;
  let shape: Shape | undefined = root;
  let value: Json | undefined = values;
  for (const name of field.path) {
    shape = shape.properties.get(name);
    if (!shape || shape.secret || shape.takesFiles) return undefined;
    const given: Json | undefined = isRecord(value) ? ownMember(value, name) : undefined;
    value = given === undefined ? shape.default : given;
  }
  // A row's Date has become a timestamp by now, which a date field would refuse.
  if (field.format === 'date' && typeof value === 'string') return value.replace(/T00:00:00\.000Z$/, '');
  return value === undefined || value === null ? undefined : withoutSecrets(value, shape);
}

function withoutSecrets(value: Json, shape: Shape | undefined): Json {
  if (!shape || typeof value !== 'object' || value === null) return value;
  const visible = Object.entries(value).flatMap(([name, member]): [string, Json][] => {
    const inner = shape.member(isList(value) ? Number(name) : name);
    return inner?.secret || inner?.takesFiles ? [] : [[name, withoutSecrets(member, inner)]];
  });
  return isList(value) ? visible.map(([, item]) => item) : Object.fromEntries(visible);
}

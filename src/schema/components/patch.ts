import { isRecord, put, toList } from '../../values/json';
import type { JsonSchema } from '../schema';
import { fileRulesOf } from '../shape/file';
import { keyword, propertyNames, propertyNodes, requiredNames, type Parts } from '../shape/parts';
import { isSecret, orNull } from './uses';

/**
 * Changes `copy`, a copy of the object schema `original`, to describe a merge patch of that object. Where `original`
 * is a part of an `allOf` or a branch of a union, `whole` has the parts of the schema that holds it.
 */
export function adaptToPatch(
  copy: Record<string, unknown>,
  original: JsonSchema,
  parts: Parts,
  whole: readonly JsonSchema[],
): void {
  const required = toList(original.required ?? []).map(String);
  // A null removes a member, so every optional member may be null.
  if (isRecord(copy.additionalProperties)) copy.additionalProperties = orNull(copy.additionalProperties);
  if (isRecord(copy.properties)) {
    for (const [name, property] of Object.entries(copy.properties)) {
      if (!required.includes(name)) put(copy.properties, name, orNull(property));
    }
  }
  // A patch that moves to this branch of a union may remove the members of the other branches.
  if (copy.additionalProperties === false) {
    const others = propertyNames(whole).filter((name) => !propertyNames([copy]).includes(name));
    const removals = Object.fromEntries(others.map((name) => [name, { type: 'null' }]));
    if (others.length) copy.properties = { ...(copy.properties as object | undefined), ...removals };
  }
  const owner = [...parts.of([original]), ...whole];
  const resent = required.filter((name) => mustBeResent(propertyNodes(owner, name), parts, []));
  if (resent.length) copy.required = resent;
}

/**
 * Whether a patch has to repeat a required member. A patch is merged into the values that the form shows, and
 * those never include a secret or a file. The same goes for an object that always holds one.
 */
function mustBeResent(nodes: readonly unknown[], parts: Parts, outer: readonly unknown[]): boolean {
  if (nodes.some((node) => outer.includes(node))) return false;
  const own = parts.of(nodes);
  if (keyword(own, 'default').length || keyword(own, 'readOnly').includes(true)) return false;
  if (isSecret(own) || fileRulesOf(own) || fileRulesOf(parts.of(keyword(own, 'items')))) return true;
  if (parts.allowsNull(nodes) === true) return false;
  return requiredNames(own).some((name) =>
    mustBeResent(propertyNodes(own, String(name)), parts, [...outer, ...nodes]),
  );
}

import type { Request } from 'express';
import { toMemberName } from '../../../formats/json-api/names';
import { invalid } from '../../../model/invalid';
import type { Identifier, SentRelation } from '../../../model/linkage';
import type { CompiledDefinition } from '../../../resources/compiled-definition';
import type { RoutedForm } from '../../../resources/edit/shown';
import { keyedRelationsOf, type KeyedRelation } from '../../../resources/keyed-relations';
import { toPointer } from '../../../schema/check/validation-error';
import { show } from '../../../values/usage-error';
import { phrase } from '../../../words/phrase';
import { namesOfRel } from '../../input/wants-embedded';
import { isFieldFor } from '../properties';
import { isTypeOf } from './identity';

/** A relation in a request's document, and what the definition and the form make of it. */
export interface Statement extends SentRelation {
  readonly name: string;
  /** The definition's rel that it stands for, if there is one. */
  readonly ownRel: string | undefined;
  readonly keyed: KeyedRelation | undefined;
  /** The form's field that holds the key, where the relation sets that. */
  readonly field: string | undefined;
}

/** Matches a document's relations with those of the definition. Throws a 409 for a target of the wrong type. */
export function statementsOf(req: Request, sent: readonly SentRelation[], routed: RoutedForm): Statement[] {
  if (!sent.length) return [];
  const { definition } = routed;
  const rels = relsBySpelling(req, definition);
  return sent.map((relation) => {
    const { rel, name = rel, targets } = relation;
    const ownRel = rels.get(name) ?? rels.get(rel);
    const keyed = keyedRelationsOf(definition).find((one) => one.rel === ownRel);
    const related = keyed?.related ?? definition.embeds.find((one) => one.rel === ownRel)?.view.definition;
    const stray =
      related && targets.find((one): one is Identifier => !isHref(one) && !isTypeOf(related, one.type));
    if (stray) throw wrongType(name, stray.type, related);
    const isInput = keyed && tellsKeys(relation, keyed);
    return { ...relation, name, ownRel, keyed, field: isInput ? keyFieldOf(keyed, routed) : undefined };
  });
}

export const isHref = (target: string | Identifier): target is string => typeof target === 'string';

/**
 * Whether a fetched document has every key of this relation. If it has only those of its embeds, an empty list may
 * mean that they are hidden. Without `key`, a link is a control that no client means to write.
 */
function tellsKeys(
  { isWrite, targets }: SentRelation,
  { parameter, identifiedBy, isImplied }: KeyedRelation,
): boolean {
  if (!isWrite) return parameter !== undefined && !isImplied;
  return targets.some(isHref) ? parameter !== undefined : identifiedBy !== undefined;
}

/** `undefined` where the form cannot write the key, or has another field under the rel's own name. */
export function keyFieldOf(
  { rel, property }: KeyedRelation,
  { definition, shape }: RoutedForm,
): string | undefined {
  const writable = [...shape.properties].flatMap(([name, { readOnly }]) => (readOnly ? [] : name));
  const field = writable.find((name) => isFieldFor(definition, name, property));
  return field === rel || !writable.includes(rel) ? field : undefined;
}

/** A format may have a rel with its CURIE expanded, or under the nearest name that it allows. */
function relsBySpelling(req: Request, { spec }: CompiledDefinition): Map<string, string> {
  const rels = Object.keys({ ...spec.links, ...spec.embedded });
  const others = rels.flatMap((rel) =>
    [toMemberName(rel), ...namesOfRel(req, rel)].map((spelling) => [spelling, rel] as const),
  );
  return new Map([...others, ...rels.map((rel) => [rel, rel] as const)]);
}

function wrongType(name: string, type: string, { spec }: CompiledDefinition): Error {
  const detail = phrase('{field} must refer to the type {type}, not {value}', {
    field: name,
    type: spec.type ?? '',
    value: show(type),
  });
  return invalid(409, [{ pointer: toPointer([name]), detail }]);
}

import { checkChoices } from '../model/choices';
import { markConstant } from '../model/constant-text';
import type { Form } from '../model/representation';
import { fieldsOf, NO_FIELDS } from '../schema/fields/fields';
import type { Schema } from '../schema/schema';
import { bindingOf } from '../urls/route-binding';
import { isDictionary } from '../values/json';
import { at } from '../values/usage-error';
import { objectMaker, type Member } from './object-maker';
import { toCompute, type Compute } from './rows';

type ByField = Readonly<Record<string, unknown>>;

const hasRoute = (offer: unknown): offer is ByField =>
  isDictionary(offer) && bindingOf(offer.href) !== undefined;

/** Checks all that can be known without a row: the names, and every offer that is not a function. */
export function checkChoiceSpecs(given: object | undefined, schema: Schema | undefined): void {
  if (!given) return;
  const constants = Object.entries(given).map(([name, offer]): [string, unknown] => {
    if (typeof offer === 'function' && !bindingOf(offer)) return [name, undefined];
    return [name, hasRoute(offer) ? { ...offer, href: '/' } : offer];
  });
  at(['choices'], () => checkChoices(schema ? fieldsOf(schema) : NO_FIELDS, Object.fromEntries(constants)));
}

/** A form's `choices` as a function of the row, or of a collection's parameters. */
export function compileChoices(given: ByField): Compute<Form['choices']> {
  const members = Object.entries(given).map(([name, offer]): Member => [name, compileFieldChoices(offer)]);
  return objectMaker(members) as Compute<Form['choices']>;
}

function compileFieldChoices(given: unknown): Compute {
  markConstant(given);
  const compute = toCompute(given);
  return (row) => {
    const offer = compute(row);
    if (!hasRoute(offer)) return offer;
    // A route gives no href when one of its parameters is null, and then there is nothing to choose from.
    const href = toCompute(offer.href)(row);
    return href && { ...offer, href };
  };
}

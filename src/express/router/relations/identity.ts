import type { Request } from 'express';
import { toMemberName } from '../../../formats/json-api/names';
import { idOfAddress, type SentResource } from '../../../model/linkage';
import { wordedProblem } from '../../../model/worded-problem';
import type { CompiledDefinition, View } from '../../../resources/compiled-definition';
import { keyText } from '../../../resources/keyed-relations';
import type { Operation } from '../../../resources/operations';
import { propertyIn, type RowContext } from '../../../resources/rows';
import { toRowState } from '../../../resources/state';
import type { Expected } from '../../../schema/input/expected';
import { fold } from '../../../schema/input/spelling';
import { valueAt } from '../../../values/json';
import { memoByObject } from '../../../values/memo';
import { show } from '../../../values/usage-error';
import { phrase, type Phrase } from '../../../words/phrase';
import { hrefsFor } from '../../request/hrefs';
import { settingsOf } from '../../request/state';
import { protocolOfBody } from '../protocol';

/**
 * Whether a client's name for a type is that of this definition. Client libraries derive the type from the URL or
 * put it in the plural, so `LineItem` at `/line-items` may be `lineItems`. A definition without a type takes any.
 */
export function isTypeOf(definition: CompiledDefinition, type: string): boolean {
  return definition.spec.type === undefined || typeNamesOf(definition).has(fold(type));
}

const typeNamesOf = memoByObject(({ spec: { type = '' }, routes }: CompiledDefinition) => {
  const segments = [routes.self, routes.collection].flatMap(
    (route) =>
      route?.pattern.template
        .replace(/\{[^}]*\}/g, '')
        .split('/')
        .findLast(Boolean) ?? [],
  );
  const name = toMemberName(type);
  return new Set([type, name, `${name}s`, `${name}es`, name.replace(/y$/, 'ies'), ...segments].map(fold));
});

/** The ids by which a client may know a row: that in its state and its address, or else the end of its path. */
export function idsOf(req: Request, view: View, row: RowContext): string[] {
  const { routes } = view.definition;
  const self = view.links(row).self;
  const href = valueAt(self, ['href']) ?? self;
  const address = typeof href === 'string' && hrefsFor(req, settingsOf(req)).resolve(href);
  const last = routes.self?.properties.at(-1);
  const id = keyText(toRowState(view, row).id) ?? (last && keyText(propertyIn(row, last)));
  return [id, address && idOfAddress(address)].filter((one) => typeof one === 'string');
}

/**
 * Throws a 409 if a document that stands for the resource itself names another type or another id. Where its protocol
 * lets a client choose the id of a new resource, gives that id as input, or throws a 403 if the schema has none.
 */
export function checkIdentity(
  req: Request,
  { type, id }: SentResource,
  definition: CompiledDefinition,
  { ofCollection, isOnOwner, method, returns = definition }: Operation,
  row: RowContext,
  expected: Expected | undefined,
): string | undefined {
  // Any other form has arguments for its input, which the document may call what it likes.
  const isAboutResource =
    isOnOwner && (ofCollection ? method === 'POST' && returns === definition : method !== 'POST');
  if (!isAboutResource) return undefined;
  if (type !== undefined && !isTypeOf(definition, type)) {
    const values = { value: show(type), type: definition.spec.type ?? '' };
    throw refusal(
      409,
      'type',
      phrase('The document has the type {value}, but this address is for {type}.', values),
    );
  }
  if (id === undefined) return undefined;
  if (ofCollection) {
    if (!protocolOfBody(req)?.clientIds) return undefined;
    if (expected?.names('id')) return id;
    throw refusal(403, 'id', phrase('The server gives a new resource its id. Leave the id out.'));
  }
  const ids = idsOf(req, definition.main, row);
  if (!ids.length || ids.includes(id)) return undefined;
  const values = { value: show(id), id: show(ids[0]) };
  throw refusal(409, 'id', phrase('The document has the id {value}, but this address is for {id}.', values));
}

function refusal(status: 403 | 409, member: 'type' | 'id', detail: Phrase): Error {
  return wordedProblem({ status, detail, errors: [{ pointer: `#/${member}`, detail }] });
}

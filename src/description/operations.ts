import type { OperationDescription } from '../model/api-operations';
import { operationsOf, type Operation } from '../resources/operations';
import { Names, pascalCase } from '../schema/components/names';
import { valueAt } from '../values/json';
import { UsageError, show, within } from '../values/usage-error';
import { phrase, type Translate } from '../words/phrase';
import { describeBody } from './bodies';
import { collectionRelOf, collectionTypeOf, typeOf, type Catalog, type Entry } from './catalog';
import type { PathOperation } from './follow-ups';
import { plainPaths } from './paths';
import { describeResponses } from './responses';
import type { DescriptionContext } from './context';

/** Lists every operation once for each of its paths (an optional part makes two), with a unique operation id. */
export function pathOperationsOf({ entries }: Catalog): PathOperation[] {
  const ids = new Names();
  return entries.flatMap((entry) =>
    operationsOf(entry.definition).flatMap((operation) => {
      const paths = operation.address ? plainPaths(operation.address) : [undefined];
      return paths.map((path, index) => {
        const missing = paths[0]?.variables.filter(
          ({ name }) => !path?.variables.some((one) => one.name === name),
        );
        const without = missing?.length
          ? `Without${missing.map(({ name }) => pascalCase(name)).join('')}`
          : '';
        return {
          id: ids.claim(idOf(entry, operation) + without),
          entry,
          operation,
          path,
          isShorter: index > 0,
        };
      });
    }),
  );
}

function idOf({ name, collectionName }: Entry, { kind, form, isImplied }: Operation): string {
  if (!form) return `get${kind === 'list' ? collectionName : name}`;
  const verb = isImplied ? 'Patch' : pascalCase(form.name) || 'Submit';
  const id = verb.endsWith(name) ? verb : verb + name;
  return id.charAt(0).toLowerCase() + id.slice(1);
}

export function describeOperation(
  pathOperation: PathOperation,
  context: DescriptionContext,
): OperationDescription {
  const { id, entry, operation, path, isShorter } = pathOperation;
  const { kind, method, form, ofCollection, isOnOwner, isImplied, returns } = operation;
  const { destinations, parameters, translate } = context;
  const responses = describeResponses(entry, operation, context);
  const keys = returns ? context.stateOf(returns).map(({ key }) => key) : [];
  return {
    id,
    owner: entry.name,
    ofCollection,
    onSelf: isOnOwner,
    form: form?.name,
    isVariant: isImplied || isShorter,
    summary: summaryOf(entry, operation, translate),
    method,
    href: path?.href,
    parameters: parameters.of(entry.definition, operation, path, entry.name),
    body: describeBody(entry.definition, operation, pascalCase(id), context),
    responses,
    returns: kind === 'list' ? collectionTypeOf(entry) : returns?.spec.type,
    followUps: destinations.after(pathOperation, keys),
  };
}

function summaryOf(entry: Entry, { kind, form, isImplied }: Operation, translate: Translate): string {
  if (!form) {
    const rel = collectionRelOf(entry).replace(/^.*[:/#]/, '');
    const words =
      kind === 'list' ? phrase('List {rel}', { rel }) : phrase('Read the {type}', { type: typeOf(entry) });
    return words.in(translate);
  }
  const title = form.spec.title === undefined ? form.name : translate(form.spec.title);
  return isImplied ? phrase('{title} in part', { title }).in(translate) : title;
}

/** The usage error for an operation that has no path which OpenAPI could list, or `undefined` if it has one. */
export function pathErrorOf({
  entry,
  operation: { address, place, form },
  path,
}: PathOperation): UsageError | undefined {
  if (path && /^(?:\/|https?:\/\/[^/{]+(?:\/|$))/i.test(path.href)) return undefined;
  const message = address
    ? `is ${show(address.template)}, which is not a path. Give a route, or an href that starts with "/".`
    : valueAt(entry.definition.spec, place) === undefined
      ? `is missing, so the form ${show(form?.name)} has no path. Give a route here, or give the form a target.`
      : 'is a function, so its path is unknown. Give a route, and use with to say which properties fill it: ' +
        "order.with({ id: 'orderId' }).";
  return within(new UsageError(message), typeOf(entry), ...place);
}

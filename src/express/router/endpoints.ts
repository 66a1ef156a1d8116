import type { Request } from 'express';
import { editedNames } from '../../resources/compiled-form';
import { operationsOf, type Operation } from '../../resources/operations';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import { shapeOf } from '../../schema/shape/shape';
import type { PathPattern, PathTexts } from '../../urls/path-pattern';
import type { RouteBinding } from '../../urls/route-binding';
import { isRecord, ownMember } from '../../values/json';
import { UsageError, show, within, wrongValue } from '../../values/usage-error';
import { bySpecificity, pathMatcher } from './match';
import type { Handler, RouterOptions } from './options';
import type { Router } from './router';

/** An operation with the path and the function that serve it. */
export interface Endpoint {
  readonly operation: Operation;
  readonly pattern: PathPattern;
  /** `null` where another route serves it. */
  readonly handler: Handler | null;
  /** The parameters in a request's path, also under the names that the path of `self` or the collection has. */
  readonly match: (req: Request, path: string) => PathTexts | undefined;
}

/** The most specific path first. Throws a `UsageError` wherever what is offered would differ from what is served. */
export function endpointsOf(router: Router, middleware: unknown): Endpoint[] {
  const { definition, options } = router;
  const operations = operationsOf(definition);
  checkNames(operations, options);
  const endpoints = operations.flatMap((operation) => toEndpoint(router, operation, middleware));
  endpoints.forEach((endpoint, index) => checkIsAlone(endpoint, endpoints.slice(0, index)));
  // Of two with the same path, one that this router serves goes before a form that is left to another route.
  return endpoints.sort(
    (one, other) =>
      bySpecificity(one.pattern, other.pattern) || Number(!one.handler) - Number(!other.handler),
  );
}

function checkNames(operations: readonly Operation[], { load, list, forms = {} }: RouterOptions): void {
  const has = (kind: Operation['kind']) => operations.some((operation) => operation.kind === kind);
  if (load && !has('load')) {
    throw within(new UsageError('has nothing to serve. Give the definition a self link.'), 'load');
  }
  if (list && !has('list')) {
    throw within(new UsageError('has nothing to serve. Give the definition a collection.'), 'list');
  }
  const names = operations.flatMap(({ form, isImplied }) => (form && !isImplied ? form.name : []));
  const shared = names.find((name, index) => names.indexOf(name) !== index);
  if (shared !== undefined) {
    throw within(
      new UsageError('is a form of the resource and of its collection. Rename one.'),
      'forms',
      shared,
    );
  }
  const unknown = Object.keys(forms).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const known = names.length ? `Use ${names.join(', ')}.` : 'It has none.';
  throw within(new UsageError(`is not a form of the definition. ${known}`), 'forms', unknown);
}

function toEndpoint(router: Router, operation: Operation, middleware: unknown): Endpoint[] {
  const { definition } = router;
  const { address, place, ofCollection } = operation;
  const handler = handlerOf(operation, router);
  const refuse = (message: string) => within(new UsageError(message), ...place);
  if (!address) {
    if (!definition.spec.links?.self && place[0] === 'links') {
      throw refuse('is missing. Give the definition a route there.');
    }
    throw refuse('is a function, so no path can serve it. Give a route, and fill it by with().');
  }
  const { binding } = address;
  if (!binding) {
    if (!handler) return [];
    throw refuse(`is ${show(address.template)}, which is no path of this application. Give a route.`);
  }
  if (!handler) {
    return [
      { operation, pattern: binding.pattern, handler, match: pathMatcher(binding.pattern, middleware) },
    ];
  }

  const owner = definition.routes[ofCollection ? 'collection' : 'self'];
  if (!owner) {
    throw refuse('belongs to a row that nothing can load. Give the definition a route as its self link.');
  }
  checkIsPrefilled(definition, operation);
  const aliases = owner === binding ? [] : aliasesOf(owner, binding, ofCollection, refuse);
  return [
    {
      operation,
      pattern: binding.pattern,
      handler,
      match: withAliases(pathMatcher(binding.pattern, middleware), aliases),
    },
  ];
}

function handlerOf(operation: Operation, { options, rows }: Router): Handler | null {
  const { kind, form } = operation;
  const given: unknown = form ? ownMember(options.forms ?? {}, form.name) : options[kind as 'load' | 'list'];
  const handler = given === undefined ? rows.defaultFor(operation) : given;
  if (typeof handler === 'function' || (handler === null && kind !== 'load')) {
    return handler as Handler | null;
  }
  const expected = kind === 'load' ? 'a function' : 'a function, or null if another route serves it';
  throw within(wrongValue(handler, expected), ...(form ? ['forms', form.name] : [kind]));
}

type Alias = readonly [ofOwner: string, ofTarget: string];

/** Two parameters are the same when the same value fills them, whatever their routes call them. */
function aliasesOf(
  owner: RouteBinding,
  target: RouteBinding,
  ofCollection: boolean,
  refuse: (message: string) => UsageError,
): Alias[] {
  const names = owner.pattern.parameters.map(({ name }) => name);
  const stray = ofCollection ? target.properties.find((property) => !names.includes(property)) : undefined;
  if (stray !== undefined) throw refuse(`needs ${show(stray)}, which is not a parameter of the collection.`);
  return owner.pattern.parameters.flatMap(({ name, isRequired }): Alias[] => {
    const value = ofCollection ? name : owner.propertyOf(name);
    const same = target.pattern.parameters.find((parameter) => target.propertyOf(parameter.name) === value);
    if (same) return [[name, same.name]];
    if (!isRequired) return [];
    const user = ofCollection ? 'the collection' : 'load';
    throw refuse(
      `does not carry ${show(value)}, which ${user} needs. Put it in the path, or give the form the handler null.`,
    );
  });
}

function withAliases(match: Endpoint['match'], aliases: readonly Alias[]): Endpoint['match'] {
  if (!aliases.length) return match;
  return (req, path) => {
    const texts = match(req, path);
    if (!texts) return undefined;
    const renamed = aliases.flatMap(([name, ofTarget]) =>
      texts[ofTarget] ? [[name, texts[ofTarget]] as const] : [],
    );
    return { ...texts, ...Object.fromEntries(renamed) };
  };
}

function checkIsAlone({ operation, pattern, handler }: Endpoint, earlier: readonly Endpoint[]): void {
  const rival = earlier.find(
    (other) =>
      other.operation.method === operation.method &&
      other.pattern.outline === pattern.outline &&
      // A GET form whose handler is null may share the path of `self` or the collection, which then answers it.
      (Boolean(other.operation.form && operation.form) || Boolean(other.handler && handler)),
  );
  if (!rival) return;
  const nameOf = ({ form, kind }: Operation) => (form ? `forms.${form.name}` : kind);
  const message = `is ${operation.method} ${pattern.template}, as ${nameOf(rival.operation)} is. Give one another method or target.`;
  throw within(new UsageError(message), nameOf(operation));
}

function checkIsPrefilled(
  { main }: CompiledDefinition,
  { form, method, isOnOwner, ofCollection }: Operation,
): void {
  if (!form?.spec.schema || ofCollection || !isOnOwner || (method !== 'PUT' && method !== 'PATCH')) return;
  const { values, schema } = form.spec;
  const { properties } = shapeOf(schema);
  // What a `values` function will give is not known at start-up, so it is trusted.
  const isPrefilled = (name: string) =>
    values ? !isRecord(values) || name in values : main.fields.shows(name);
  const empty = editedNames({ method, schema }).find(
    (name) => !properties.get(name)?.readOnly && !isPrefilled(name),
  );
  if (empty === undefined) return;
  const message = `has the field ${show(empty)}, which nothing prefills, so submitting the form would reset it. Show it in fields, give it in values, or mark it writeOnly.`;
  throw within(new UsageError(message), 'forms', form.name);
}

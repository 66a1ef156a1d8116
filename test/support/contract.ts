import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

export const operationsIn = (document) =>
  Object.entries(document.paths).flatMap(([path, item]) =>
    METHODS.filter((method) => item[method]).map((method) => ({ path, method, ...item[method] })),
  );

export const operationIn = (document, id) => operationsIn(document).find((one) => one.operationId === id);

const stepsOf = (pointer) =>
  pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));

export const atPointer = (value, pointer) => stepsOf(pointer).reduce((inner, step) => inner?.[step], value);

export const follow = (document, node) =>
  node?.$ref ? follow(document, atPointer(document, node.$ref)) : node;

/** Every Link object, with the operation that it starts from. */
export const linksIn = (document) =>
  operationsIn(document).flatMap((from) =>
    Object.values(from.responses).flatMap((response) =>
      Object.entries(follow(document, response).links ?? {}).map(([name, link]) => ({ from, name, ...link })),
    ),
  );

/** The Link objects that name no operation, or do not fill exactly its path. */
export function brokenLinksIn(document) {
  const operations = new Map(operationsIn(document).map((one) => [one.operationId, one]));
  return linksIn(document).filter(({ operationId, parameters = {} }) => {
    const wanted = operations.get(operationId)?.path.match(/(?<=\{)[^}]+/g) ?? [];
    const given = Object.keys(parameters).map((name) => name.replace(/^path\./, ''));
    return !operations.has(operationId) || wanted.join() !== given.join();
  });
}

/** Judges exchanges by an OpenAPI document, with nothing but ajv. */
export function contractOf(document) {
  const ajv = addFormats(
    new Ajv2020({
      strict: false,
      ownProperties: true,
      logger: false,
      inlineRefs: false,
      code: { optimize: false },
    }),
  );
  const relocated = (value) => JSON.parse(JSON.stringify(value).replaceAll('"$ref":"#/', '"$ref":"api#/'));
  ajv.addSchema({ components: document.components }, 'api');
  const validators = new Map();
  const operations = operationsIn(document).map((operation) => ({
    ...operation,
    pattern: new RegExp(`^${operation.path.replace(/[.]/g, '\\.').replace(/\{[^}]+\}/g, '[^/]+')}$`),
  }));
  const reached = new Set();

  /** What is wrong with a value, or `undefined`. */
  function faultIn(schema, value) {
    const key = JSON.stringify(schema);
    if (!validators.has(key)) validators.set(key, ajv.compile(relocated(schema)));
    const validate = validators.get(key);
    return validate(value) ? undefined : ajv.errorsText(validate.errors);
  }

  const operationAt = (method, url) =>
    operations.find(
      (one) => one.method === method.toLowerCase() && one.pattern.test(new URL(url, 'http://any').pathname),
    );

  function faultOf({ method = 'GET', url, status, type, body }) {
    const operation = operationAt(method, url);
    if (!operation) return 'no such operation';
    const response = follow(document, operation.responses[status]);
    if (!response) return `undeclared status ${status}`;
    if (status < 300) reached.add(operation.operationId);
    if (!response.content) return body === undefined ? undefined : 'undeclared body';
    const content = response.content[type] ?? response.content['*/*'];
    return content ? faultIn(content.schema ?? {}, body) : `undeclared media type ${type}`;
  }

  /** Makes a request, and fails unless the document allows its answer. */
  async function exchange(url, { method = 'GET', accept = 'application/hal+json', headers = {}, body } = {}) {
    const isJson = body !== undefined && !(body instanceof FormData) && typeof body !== 'string';
    const response = await fetch(url, {
      method,
      headers: { Accept: accept, ...(isJson && { 'Content-Type': 'application/json' }), ...headers },
      body: isJson ? JSON.stringify(body) : body,
      redirect: 'manual',
    });
    const type = response.headers.get('Content-Type')?.split(';')[0];
    const text = await response.text();
    const answer = { method, url, status: response.status, type, headers: response.headers };
    const seen = { ...answer, body: !text ? undefined : /json$/.test(type) ? JSON.parse(text) : text };
    const fault = faultOf(seen);
    if (fault) throw new Error(`${method} ${url} as ${accept}: ${fault}\n${text.slice(0, 3000)}`);
    return seen;
  }

  const unreached = () => operations.map((one) => one.operationId).filter((id) => !reached.has(id));
  return { faultIn, faultOf, exchange, operationAt, unreached };
}

import { once } from 'node:events';
import http from 'node:http';
import express from 'express';
import { collectionJson, defaultFormatters, html, hypermedia, jsonApi, problems } from 'express-hypermedia';
import supertest from 'supertest';

export const HAL = 'application/hal+json';
export const HAL_FORMS = 'application/prs.hal-forms+json';
export const SIREN = 'application/vnd.siren+json';
export const ION = 'application/ion+json';
export const JSON_LD = 'application/ld+json';
export const JSON_API = 'application/vnd.api+json';
export const COLLECTION_JSON = 'application/vnd.collection+json';
export const HTML = 'text/html';
export const PROBLEM = 'application/problem+json';

export const DEFAULT_TYPES = [HAL, HAL_FORMS, SIREN, ION, JSON_LD];
export const JSON_TYPES = [...DEFAULT_TYPES, JSON_API, COLLECTION_JSON];
export const ALL_TYPES = [...JSON_TYPES, HTML];
export const allFormatters = [...defaultFormatters, html(), jsonApi(), collectionJson()];

/** An application with every format, the given routes and `problems()`. Unexpected errors go to `errors`. */
export function appWith(addRoutes, options = {}) {
  const app = express();
  const errors = [];
  app.use(hypermedia({ formatters: allFormatters, ...options }));
  addRoutes(app);
  app.use(problems({ onError: (error) => errors.push(error) }));
  return Object.assign(app, { errors });
}

/** An application that answers every request with one representation, or through the given handlers. */
export function serving(answer, options = {}) {
  const handlers =
    typeof answer === 'function' || Array.isArray(answer) ? answer : (req, res) => res.hal(answer);
  return appWith((app) => app.use(handlers), options);
}

/** An application that answers with whatever the middleware left in `req.body`. */
export function echoing(middleware, options = {}) {
  return serving([middleware, (req, res) => res.json({ body: req.body, query: res.locals.query })], options);
}

export function get(app, url = '/x', accept = HAL) {
  return supertest(app).get(url).set({ Accept: accept, Host: 'shop.test' });
}

/** The document for a representation: parsed JSON, or the text of a page. */
export async function render(representation, accept = HAL, options = {}, url = '/x') {
  const app = serving(representation, options);
  const response = await get(app, url, accept);
  if (app.errors.length) throw app.errors[0];
  expect(response.status).toBe(200);
  return accept === HTML ? response.text : JSON.parse(response.text);
}

/** The error that `res.hal` throws for a representation, as its name and message. */
export async function mistakeIn(representation, accept = HAL) {
  const app = serving((req, res) => res.hal(representation));
  await get(app, '/x', accept).expect(500);
  return String(app.errors[0]);
}

/** Sends exactly these bytes and headers, which supertest would tidy up. */
export async function sendRaw(origin, { method = 'GET', path = '/', headers = {}, body = undefined }) {
  const { hostname, port } = new URL(origin);
  const length =
    body === undefined || headers['Transfer-Encoding'] ? {} : { 'Content-Length': Buffer.byteLength(body) };
  const request = http.request({
    hostname,
    port,
    method,
    path,
    headers: { ...length, ...headers },
    agent: false,
  });
  const [response] = await once(request.end(body), 'response');
  const bytes = Buffer.concat(await response.toArray());
  const text = bytes.toString();
  const isJson =
    /json/.test(response.headers['content-type'] ?? '') && text && !response.headers['content-encoding'];
  return {
    status: response.statusCode,
    headers: response.headers,
    bytes,
    text,
    body: isJson ? JSON.parse(text) : undefined,
  };
}

export async function listen(app) {
  const server = http.createServer(app).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

export async function withServer(app, work) {
  const server = await listen(app);
  try {
    return await work(server.origin);
  } finally {
    await server.close();
  }
}

export const sendOnce = (app, request) => withServer(app, (origin) => sendRaw(origin, request));

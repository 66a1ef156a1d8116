import { defineResource, resourceRouter, route } from 'express-hypermedia';
import supertest from 'supertest';
import { appWith, HAL_FORMS } from './app';

export const thing = route('/things/:id');

/**
 * One row at `/things/1` with the form `edit`, whose handler stores `changes`. Every handler's `input` and
 * `changes` go to `calls`. The context is the request's `Role` header.
 */
export function editable(stored, form, spec = {}, handlers = {}) {
  const row = { id: 1, ...stored };
  const calls = [];
  const forms = { edit: { method: 'PUT', ...form }, ...spec.forms };
  const Thing = defineResource({ type: 'Thing', links: { self: thing }, ...spec, forms });
  function record({ input, changes }) {
    calls.push({ input, changes });
    Object.assign(row, changes);
  }
  const router = resourceRouter(Thing, {
    context: (req) => req.get('Role'),
    load: () => row,
    ...(spec.collection && { list: () => ({ rows: [row] }) }),
    forms: Object.fromEntries(
      Object.keys({ ...forms, ...spec.collection?.forms }).map((name) => [name, record]),
    ),
    ...handlers,
  });
  const app = appWith((app) => app.use(router));
  const api = supertest(app);

  /** The response, with the `input` and `changes` that the handler got. */
  async function send(method, body, { path = '/things/1', ...headers } = {}) {
    const response = await api[method](path).set(headers).send(body);
    return Object.assign(response, calls.pop());
  }
  const read = ({ path = '/things/1', ...headers } = {}) =>
    api.get(path).set({ Accept: HAL_FORMS, ...headers });
  return { app, api, row, calls, send, read };
}

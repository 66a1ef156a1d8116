import { defineResource, hypermedia, memoryStore, resourceRouter, route } from 'express-hypermedia';
import { serve } from '../support/routers';

const PRIVATE = 'private, no-cache';
const Note = defineResource()({ links: { self: route('/notes/:id') } });
const notes = (options) => resourceRouter(Note, { store: memoryStore([{ id: 1 }]), ...options });
const plain = (req, res, next) => (req.path === '/notes/1' ? res.hal({}) : next());
const policyOf = async (request) => (await request).headers['cache-control'];

test.each([{ context: () => ({}) }, { scope: () => ({}) }])(
  '%#: an answer that may depend on the caller is private',
  async (options) => {
    const api = serve(notes(options));
    const { headers } = await api.get('/notes/1').expect(200).expect('Cache-Control', PRIVATE);
    await api.get('/notes/1').set('If-None-Match', headers.etag).expect(304).expect('Cache-Control', PRIVATE);
    await api.get('/notes/2').expect(404).expect('Cache-Control', PRIVATE);
  },
);

test.each([
  ['a router', notes()],
  ['res.hal', [hypermedia(), plain]],
])('an answer of %s is private only for a request with credentials', async (_, handler) => {
  const api = serve(handler);
  for (const path of ['/notes/1', '/notes/2']) {
    expect(await policyOf(api.get(path))).toBeUndefined();
    expect(await policyOf(api.get(path).set('Authorization', 'Bearer a'))).toBe(PRIVATE);
    expect(await policyOf(api.get(path).set('Cookie', 'a=1'))).toBe(PRIVATE);
  }
});

test("the application's own policy stays, wherever it is set", async () => {
  const set = (res) => void res.set('Cache-Control', 'max-age=5');
  for (const api of [
    serve((req, res, next) => next(set(res)), notes({ context() {} })),
    serve(notes({ context: (req, res) => set(res) })),
  ]) {
    expect(await policyOf(api.get('/notes/1').set('Cookie', 'a=1'))).toBe('max-age=5');
  }
});

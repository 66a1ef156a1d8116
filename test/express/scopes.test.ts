import express from 'express';
import { hal, hypermedia, ion, siren } from 'express-hypermedia';
import { get, HAL, ION, SIREN } from '../support/app';

const [A, B, C] = [hal(), siren(), ion()].map((formatter) => hypermedia({ formatters: [formatter] }));
const router = (...handlers) => express.Router().use(...handlers);
const answering = () => express.Router().get('/x', (req, res) => res.hal({}));
const passing = () => router((req, res, next) => next());

test.each([
  [
    'B at a path, then another router',
    SIREN,
    (app) => app.use('/v2', B).use(passing()).use('/v2', answering()),
  ],
  [
    'B at a path, then a router above it',
    SIREN,
    (app) => app.use('/v2', B).use(express.Router().use('/v2', answering())),
  ],
  ['B at another path', HAL, (app) => app.use('/v3', B).use('/v2', answering())],
  ['a router inside that of B', SIREN, (app) => app.use('/v2', router(B, passing(), answering()))],
  ['a sibling of that of B', HAL, (app) => app.use('/v2', router(B), answering())],
  ['a sibling of that of B, further in', HAL, (app) => app.use(router('/v2', router(B), answering()))],
  ['a sibling of an application with B', HAL, (app) => app.use('/v2', express().use(B), answering())],
  [
    'after the router of C, inside that of B',
    SIREN,
    (app) => app.use('/v2', router(B, router(C), answering())),
  ],
  ['C after the router of B', ION, (app) => app.use('/v2', router(B), C, passing(), answering())],
  [
    "after next('router')",
    HAL,
    (app) =>
      app.use(
        '/v2',
        router(B, (req, res, next) => next('router')),
        answering(),
      ),
  ],
])('under A, %s answers in %s', async (_, type, mount) => {
  await get(mount(express().use(A)), '/v2/x', '*/*')
    .expect(200)
    .expect('Content-Type', type);
});

import { listen, sendRaw, serving } from './app';

/** One server for a whole file of properties. Each run puts its own handlers in `handle`. */
export function usePlayground(options = {}) {
  const playground = { handle: undefined, errors: undefined, send: undefined };
  let server;
  beforeAll(async () => {
    const app = serving((req, res, next) => playground.handle(req, res, next), options);
    server = await listen(app);
    playground.errors = app.errors;
    playground.send = ({ headers = {}, ...request }) =>
      sendRaw(server.origin, { path: '/x', ...request, headers: { Host: 'shop.test', ...headers } });
  });
  afterAll(() => server.close());

  return Object.assign(playground, {
    async fetchAs(Accept, representation) {
      playground.handle = (req, res) => res.hal(representation);
      const response = await playground.send({ headers: { Accept } });
      if (playground.errors.length) throw playground.errors.pop();
      return response;
    },

    /** What a handler behind the middleware gets, or the problem. */
    async submit(middleware, request) {
      playground.handle = (req, res, next) =>
        middleware(req, res, (error) => (error ? next(error) : res.json(res.locals.query ?? req.body)));
      return (await playground.send(request)).body;
    },
  });
}

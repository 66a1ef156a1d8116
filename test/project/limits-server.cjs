const express = require('express');
const {
  html,
  hal,
  halForms,
  hypermedia,
  paginate,
  problems,
  readPage,
  validate,
} = require('express-hypermedia');

const nest = (depth, wrap) => (depth ? wrap(nest(depth - 1, wrap)) : {});
const demanding = {
  type: 'array',
  items: { $ref: '#/$defs/item' },
  $defs: { item: { required: [...'abcdefghij'], properties: { next: { $ref: '#' } } } },
};

const app = express().use(hypermedia({ formatters: [hal(), halForms(), html()] }));
app.post('/any', validate({}), (req, res) => res.hal({}));
const lines = { type: 'array', maxItems: 20, items: { type: 'object' } };
app.post('/lines', validate({ properties: { lines } }, { urlencoded: true, multipart: true }), (req, res) =>
  res.hal({}),
);
// Counts the exceptions that the engine's parsers throw, since they are slow.
let exceptions = 0;
for (const [owner, name] of [
  [JSON, 'parse'],
  [globalThis, 'decodeURIComponent'],
]) {
  const parse = owner[name];
  owner[name] = (...given) => {
    try {
      return parse(...given);
    } catch (error) {
      exceptions++;
      throw error;
    }
  };
}
app.get('/exceptions', (req, res) => res.json(exceptions));
app.post('/demanding', validate(demanding), (req, res) => res.hal({}));
app.get('/embeds/:n', (req, res) =>
  res.hal(nest(Number(req.params.n), (child) => ({ embedded: { child } }))),
);
app.get('/state/:n', (req, res) => res.hal({ state: nest(req.params.n - 1, (child) => ({ child })) }));
app.post('/choice', validate({ enum: [...Array(21).keys()] }));
app.post('/closed', validate({ additionalProperties: false }));
app.get('/form/:n', (req, res) => {
  const schema = nest(Number(req.params.n) + 1, (a) => ({ properties: { a } }));
  res.hal({ forms: { f: { method: 'POST', schema } } });
});
app.get('/table', (req, res) => res.hal({ embedded: { item: [{ state: { ...[...'abcdefghi'] } }] } }));
app.get('/page', (req, res) => res.hal(paginate(readPage(req), { items: [] })));
app.get('/links', (req, res) => res.hal({ links: { self: '/'.padEnd(Number(req.query.n), 'a') } }));
app.get('/stream/:n', (req, res) => {
  function* members() {
    for (let n = 0; n < req.params.n; n++) {
      yield { state: { n, text: 'x'.repeat(200) }, links: { self: `/${n}` } };
    }
  }
  return res.halStream({}, members());
});
app.use(problems({ onError() {} }));

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));

// One of the processes behind nginx. They share nothing but the file that stands in for a database.
const { readFileSync, writeFileSync } = require('node:fs');
const compression = require('compression');
const cors = require('cors');
const express = require('express');
const library = require('express-hypermedia');
const helmet = require('helmet');

const { checkVersion, hypermedia, paginate, problems, readPage, validate, wantsEmbedded } = library;
const formatters = [
  ...library.defaultFormatters,
  library.html(),
  library.jsonApi(),
  library.collectionJson(),
];
const schema = { properties: { text: { type: 'string' } } };
const GERMAN = { Edit: 'Bearbeiten', Notes: 'Notizen', 'Not Found': 'Nicht gefunden' };
const translate = (text, language) => (language === 'de' ? GERMAN[text] : undefined);
const load = () => JSON.parse(readFileSync(process.env.DATA_FILE, 'utf8'));

function note(req, { text, version }) {
  return {
    state: { text },
    links: { self: '/note', author: '/people/1' },
    embedded: {
      author: wantsEmbedded(req, 'author') && {
        state: { name: 'embedded author' },
        links: { self: '/people/1' },
      },
    },
    forms: { edit: { method: 'PUT', title: 'Edit', schema } },
    version,
  };
}

const app = express();
app.set('trust proxy', 'loopback');
app.use(helmet(), cors(), compression({ threshold: 2000 }));
app.use(
  hypermedia({
    formatters,
    absolute: true,
    curies: { ex: '/docs#{rel}' },
    languages: ['en', 'de'],
    translate,
  }),
);
// This router sets no cache policy, and knows its callers by a header that nginx does not look at.
app.use(
  library.resourceRouter(library.defineResource({ links: { self: '/inbox' } }), {
    context: (req) => req.get('X-Api-Key') ?? req.get('Authorization'),
    load: ({ context }) => ({ caller: context }),
  }),
);
app.use((req, res, next) => {
  res.set({ 'X-Process': process.pid, 'Cache-Control': req.query.fresh ? 'no-store' : 'max-age=60' });
  next();
});
app.use(library.apiDocumentation({ title: 'Notes', resources: [], openApi: { version: '1' } }));

app.get('/', (req, res) => res.hal({ links: { 'ex:note': '/note', people: 'people?limit=2' } }));
app.get('/me', (req, res) => res.hal({ state: { caller: req.get('Authorization') ?? req.get('Cookie') } }));
app.get('/note', (req, res) => res.hal(note(req, load())));
app.put('/note', validate(schema), (req, res) => {
  const { version } = load();
  checkVersion(req, version, { required: true });
  writeFileSync(process.env.DATA_FILE, JSON.stringify({ text: req.body.text, version: version + 1 }));
  res.hal(note(req, load()));
});
app.get('/people', (req, res) => {
  const page = readPage(req);
  res.hal(
    paginate(page, {
      items: [1, 2].map((n) => ({ links: { self: `/people/${page.offset + n}` } })),
      total: 4,
    }),
  );
});
app.get('/people/:id', (req, res) => res.hal({ links: { collection: '/people?limit=2' } }));
app.get('/many', (req, res) => {
  res.hal({
    links: Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`rel-${n}`, `/people/${n}`])),
  });
});
app.use(problems());

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));

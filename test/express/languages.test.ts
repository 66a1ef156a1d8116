import {
  apiDocumentation,
  checkVersion,
  defaultFormatters,
  defineResource,
  hypermedia,
  invalidField,
  languageOf,
  Problem,
  route,
  validate,
} from 'express-hypermedia';
import express from 'express';
import supertest from 'supertest';
import { z } from 'zod';
import {
  ALL_TYPES,
  appWith,
  COLLECTION_JSON,
  HAL,
  HAL_FORMS,
  HTML,
  ION,
  JSON_API,
  JSON_LD,
  serving,
  SIREN,
} from '../support/app';

const GERMAN = {
  Basket: 'Warenkorb',
  Help: 'Hilfe',
  Change: 'Ändern',
  Quantity: 'Menge',
  'How many': 'Wie viele',
  Small: 'Klein',
  City: 'Stadt',
  Post: 'Versand',
  'Too {many}': 'Zu {viele}',
  Yes: 'Ja',
  Conflict: 'Konflikt',
  'Sold out': 'Ausverkauft',
  Shop: 'Laden',
  Links: 'Verweise',
  '{field} must be at least {min}': 'Mindestens {min} für {field}',
  '{field} is not allowed': '{field} ist nicht erlaubt',
  '{first}, and {count} more': '{first}, und {count} weitere',
};
const options = {
  languages: ['en', 'de', 'pt-BR'],
  translate: (text, language) => ({ de: GERMAN })[language]?.[text],
};

const agentFor = (app, method, url) => supertest(app)[method](url);
const ask = (app, language, { accept = HAL, url = '/x', method = 'get' } = {}) =>
  agentFor(app, method, url).set({
    Accept: accept,
    Host: 'shop.test',
    ...(language && { 'Accept-Language': language }),
  });

const schema = {
  type: 'object',
  properties: {
    qty: { type: 'integer', minimum: 1, title: 'Quantity', description: 'How many' },
    size: { oneOf: [{ const: 'S', title: 'Small' }, { const: 'M' }] },
    address: { type: 'object', properties: { city: { type: 'string', title: 'City' } } },
    gift: { type: ['boolean', 'null'] },
    via: { type: 'string' },
  },
};
const Basket = defineResource({
  type: 'Basket',
  title: 'Basket',
  links: { self: route('/baskets/:id'), help: { href: '/help', title: 'Help' } },
  forms: {
    change: { method: 'PUT', title: 'Change', schema, choices: { via: [{ value: 'p', label: 'Post' }] } },
  },
});

describe('the language', () => {
  const app = serving((req, res) => res.hal({ state: { language: languageOf(req) } }), options);

  test.each([
    [undefined, 'en'],
    ['de', 'de'],
    ['DE-ch', 'de'],
    ['pt', 'pt-BR'],
    ['fr, de;q=0.5, en;q=0.4', 'de'],
    ['en;q=0, *', 'de'],
    ['fr', 'en'],
    ['*', 'en'],
    [';;q=,"', 'en'],
  ])('for %s is %s', async (header, language) => {
    const { body, headers } = await ask(app, header).expect(200);
    expect([body.language, headers['content-language']]).toEqual([language, language]);
    expect(headers.vary.split(', ').sort()).toEqual(['Accept', 'Accept-Language']);
  });

  test.each([
    ['zh-Hant-TW', 'zh-Hant'],
    ['zh-TW, zh;q=0.9', 'zh-Hant'],
    ['zh-CN', 'zh-Hans'],
    ['zh', 'zh-Hans'],
    ['zh, zh-Hans;q=0', 'zh-Hant'],
    ['de-CH-1996', 'de-CH'],
    ['de-AT', 'de'],
    ['de-AT;q=0, en;q=0, zh;q=0, *', 'de'],
    ['sr-Latn', 'sr-Latn-RS'],
    ['sr-Cyrl', 'en'],
  ])('for %s, among tags of several subtags, is %s', (header, language) => {
    const languages = ['en', 'zh-Hans', 'zh-Hant', 'de', 'de-CH', 'sr-Latn-RS'];
    return ask(serving({}, { languages }), header).expect('Content-Language', language);
  });

  test('makes any answer vary once a handler has asked for it', async () => {
    await ask(
      serving((req, res) => res.json(languageOf(req)), options),
      'de',
    )
      .expect('"de"')
      .expect('Vary', 'Accept-Language');
  });

  test('leaves a Content-Language that the handler set', async () => {
    const french = serving((req, res) => res.set('Content-Language', 'fr').hal({}), options);
    await ask(french, 'de').expect('Content-Language', 'fr');
  });

  test('is that of the nearest hypermedia()', async () => {
    const answer = (req, res) => res.hal({});
    const inner = express
      .Router()
      .use(hypermedia({ languages: ['fr'] }))
      .get('/x', answer);
    const app = appWith((outer) => outer.use('/fr', inner).get('/x', answer), options);
    await ask(app, 'de', { url: '/fr/x' }).expect('Content-Language', 'fr').expect('Vary', 'Accept');
    await ask(app, 'de').expect('Content-Language', 'de');
  });

  test.each(ALL_TYPES)('changes nothing in %s without the options', async (accept) => {
    const app = serving((req, res) => res.hal(Basket.represent({ id: languageOf(req) })));
    const [plain, german] = [await ask(app, undefined, { accept }), await ask(app, 'de', { accept })];
    expect([german.text, german.headers.etag]).toEqual([plain.text, plain.headers.etag]);
    expect([german.headers.vary, german.headers['content-language']]).toEqual(['Accept', undefined]);
  });
});

describe('the text that the programmer wrote', () => {
  const app = serving((req, res) => res.hal({ ...Basket.represent({ id: 1 }), version: 1 }), options);

  test.each([
    [HAL, ['Hilfe']],
    [HAL_FORMS, ['Hilfe', 'Ändern', 'Menge', 'Klein', 'Stadt', 'Ja', 'Versand']],
    [SIREN, ['Warenkorb', 'Hilfe', 'Ändern', 'Menge', 'Klein', 'Stadt', 'Versand']],
    [ION, ['Menge', 'Wie viele', 'Klein', 'Stadt', 'Versand']],
    [JSON_LD, ['Ändern', 'Menge', 'Wie viele']],
    [COLLECTION_JSON, ['Menge', 'Stadt']],
    [
      HTML,
      ['<html lang="de">', 'Warenkorb', 'Hilfe', 'Ändern', 'Menge', 'Wie viele', 'Klein', '>Ja<', 'Verweise'],
    ],
  ])('is translated in %s, and only for those who asked', async (accept, words) => {
    for (const language of ['en', 'de', 'en', 'de']) {
      const { text } = await ask(app, language, { accept }).expect(200);
      expect(words.filter((word) => text.includes(word))).toEqual(language === 'de' ? words : []);
    }
  });

  test('is translated in members, whether embedded or streamed', async () => {
    const members = () => [1, 2].map((id) => Basket.represent({ id }));
    for (const answer of [
      (req, res) => res.hal({ embedded: { item: members() } }),
      (req, res) => res.halStream({}, members()),
    ]) {
      const { text } = await ask(serving(answer, options), 'de', { accept: SIREN });
      expect(JSON.parse(text).entities).toMatchObject(
        Array(2).fill({ title: 'Warenkorb', actions: [{ title: 'Ändern' }] }),
      );
    }
  });

  test('is asked for once in each language', async () => {
    const translate = jest.fn(options.translate);
    const counting = serving(Basket.represent({ id: 1 }), { ...options, translate });
    for (const accept of [SIREN, SIREN, HAL_FORMS]) await ask(counting, 'de', { accept });
    expect(translate.mock.calls.filter(([text]) => text === 'Quantity' || text === 'Change')).toHaveLength(2);
  });

  test('stays where the catalogue gives no text', async () => {
    const form = { forms: { f: { method: 'POST', title: 'constructor' } } };
    expect((await ask(serving(form, options), 'de', { accept: SIREN })).body.actions[0].title).toBe(
      'constructor',
    );
  });
});

test.each(ALL_TYPES)(
  "users' text never reaches translate in %s, even where it is a word of the catalogue",
  async (accept) => {
    const Note = defineResource({
      type: 'Basket',
      title: (row) => row.name,
      links: { self: route('/notes/:id'), about: (row) => ({ href: '/a', title: row.topic }) },
      forms: {
        edit: {
          method: 'PUT',
          schema: { properties: { name: { type: 'string' }, via: { type: 'string' } } },
          choices: { via: (row) => [{ value: 'p', label: row.via }] },
        },
      },
    });
    const translate = jest.fn(options.translate);
    const note = Note.represent({ id: 1, name: 'Basket', topic: 'Help', via: 'Post' });
    const retitled = { ...Basket.represent({ id: 2 }), title: 'Small', links: { self: '/b' }, forms: {} };
    const app = serving(
      { ...note, embedded: { retitled, byHand: { title: 'City' } } },
      { ...options, translate },
    );
    await ask(app, 'de', { accept }).expect(200);
    const asked = translate.mock.calls.map(([text]) => text);
    expect(['Basket', 'Help', 'Post', 'Small', 'City'].filter((text) => asked.includes(text))).toEqual([]);
  },
);

describe('a problem', () => {
  const post = (app, body, accept = HAL) => ask(app, 'de', { method: 'post', accept }).send(body);

  test('has its errors filled in after they are translated', async () => {
    const strict = z.strictObject({ qty: z.int().min(1), n: z.int().max(1, 'Too {many}') });
    const app = serving(validate(strict), options);
    const { body, headers } = await post(app, { qty: 0, n: 2, '{field} $& {min}': 1 }).expect(422);
    expect(body.errors.map(({ detail }) => detail)).toEqual([
      'Mindestens 1 für qty',
      'n: Zu {viele}',
      '{field} $& {min} ist nicht erlaubt',
    ]);
    expect(body.detail).toBe('Mindestens 1 für qty, und 2 weitere');
    expect(headers).toMatchObject({ 'content-language': 'de', vary: 'Accept, Accept-Language' });
  });

  test.each([HAL, JSON_API, COLLECTION_JSON, HTML])(
    "of the application's has its title translated in %s, and not its detail",
    async (accept) => {
      const throwing = (error) =>
        serving(() => {
          throw error;
        }, options);
      const textOf = async (error) => (await post(throwing(error), {}, accept)).text;
      expect(await textOf(new Problem({ status: 409, detail: 'Help' }))).toMatch(
        /^(?=.*Konflikt)(?=.*Help)/s,
      );
      expect(await textOf(new Problem({ status: 409, title: 'Sold out' }))).toContain('Ausverkauft');
      expect(await textOf(invalidField('a', 'Help'))).not.toContain('Hilfe');
    },
  );

  test('stays English for error handlers and logs', async () => {
    let message;
    const app = appWith(
      (inner) =>
        inner.use(validate(schema), (error, req, res, next) => {
          message = error.message;
          next(error);
        }),
      options,
    );
    await post(app, { qty: 0 }).expect(422);
    expect(message).toBe('qty must be at least 1');
  });

  test.each([
    [
      'throws',
      () => {
        throw new Error('no catalogue');
      },
      'no catalogue',
    ],
    ['is asynchronous', async () => 'x', 'translate returned a Promise'],
  ])('is a bare 500 when translate %s', async (_, translate, cause) => {
    const app = serving(Basket.represent({ id: 1 }), { languages: ['de'], translate });
    expect((await ask(app, 'de').expect(500)).body).toEqual({ title: 'Internal Server Error', status: 500 });
    expect(String(app.errors[0])).toContain(cause);
  });
});

describe('an ETag', () => {
  const documented = (app) =>
    app.use(apiDocumentation({ title: 'Shop', resources: [Basket], openApi: { version: '1' } }));

  test.each([
    ['from a version', (app) => app.use((req, res) => res.hal({ version: 1 })), '/x'],
    ['from a lockVersion', (app) => app.use((req, res) => res.hal({ lockVersion: 1 })), '/x'],
    ['from the body', (app) => app.use((req, res) => res.hal({})), '/x'],
    ["of the handler's", (app) => app.use((req, res) => res.set('ETag', '"a"').hal({})), '/x'],
    ['of a stream', (app) => app.use((req, res) => res.halStream({ version: 1 }, [{}])), '/x'],
    ['of the documentation', documented, '/docs'],
    ['of the OpenAPI document', documented, '/docs/openapi.json'],
  ])('%s belongs to one language', async (_, addRoutes, url) => {
    const app = appWith(addRoutes, options);
    const { etag } = (await ask(app, 'de', { url }).expect('Content-Language', 'de')).headers;
    await ask(app, 'en', { url }).set('If-None-Match', etag).expect(200).expect('Content-Language', 'en');
    await ask(app, 'de-AT', { url })
      .set('If-None-Match', etag)
      .expect(304)
      .expect('Vary', /Accept-Language/);
  });

  test.each(['version', 'lockVersion'])('of a %s permits a write in another language', async (key) => {
    const app = serving((req, res) => {
      checkVersion(req, 1);
      res.hal({ [key]: 1 });
    }, options);
    const { etag } = (await ask(app, 'pt')).headers;
    await ask(app, 'de', { method: 'put' }).set('If-Match', etag).expect(200);
  });

  test.each([
    ['/docs', HTML],
    ['/docs', JSON_LD],
    ['/docs/openapi.json', HAL],
  ])('goes with the right text at %s in %s', async (url, accept) => {
    const app = appWith(documented, options);
    const words = ['Laden', 'Ändern', 'Stadt', 'Wie viele'];
    for (const language of ['de', 'en', 'de']) {
      const { text } = await ask(app, language, { url, accept });
      expect(words.filter((word) => text.includes(word))).toEqual(language === 'de' ? words : []);
    }
  });
});

test('a formatter is told the language, and can translate its own words', async () => {
  const text = {
    mediaTypes: ['text/plain'],
    render: (_, { language, translate }) => `${language} ${translate('Help')}`,
  };
  const app = serving({}, { ...options, formatters: [text, ...defaultFormatters] });
  await ask(app, 'de', { accept: 'text/plain' }).expect('de Hilfe');
});

test.each([
  [{ languages: [] }, 'languages is an array. Give an array of different language tags'],
  [{ languages: ['en', 'EN'] }, 'languages is an array'],
  [{ languages: ['en_US'] }, 'languages is an array'],
  [{ languages: ['en'], translate: {} }, 'translate is an object. Give a function'],
  [{ translate() {} }, 'translate is given without languages'],
])('the options %j are refused', (given, message) => {
  expect(() => hypermedia(given)).toThrow(`hypermedia: ${message}`);
});

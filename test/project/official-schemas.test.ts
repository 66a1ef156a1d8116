import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import fc from 'fast-check';
import { get, JSON_API, JSON_LD, PROBLEM, render, SIREN } from '../support/app';
import { check, representation } from '../support/arbitraries';
import { blog } from '../support/blog';
import { order } from '../support/order';
import { useShop } from '../support/shop';

// These files belong to the formats' authors and are not shipped. docs/architecture.md says where they are from.
const load = (path) => JSON.parse(readFileSync(join(process.env.SPECS_DIR, path), 'utf8'));

function checker(Ajv, path, options = {}) {
  const validate = addFormats(new Ajv({ strict: false, ...options })).compile(load(path));
  return (document) => expect(validate(document) || validate.errors).toBe(true);
}

(process.env.SPECS_DIR ? describe : describe.skip)('against the files in SPECS_DIR', () => {
  const shop = useShop();
  const PAGES = [
    '/',
    '/orders?embed=customer',
    '/orders?q=nothing',
    '/orders/1?embed=customer',
    '/feed',
    '/export',
  ];
  const FAILURES = ['/nowhere', '/orders?page=one', '/orders?status=lost&sort=up'];
  const fetchAll = (paths, accept) =>
    Promise.all(paths.map(async (path) => (await fetch(shop.origin + path, { headers: { accept } })).json()));

  test('Siren', async () => {
    // With formats on, the schema refuses any rel that is neither a URI nor in its frozen list.
    const expectValid = checker(Ajv04, 'siren/siren.schema.json', {
      unicodeRegExp: false,
      validateFormats: false,
    });
    [...(await fetchAll(PAGES, SIREN)), await render(order, SIREN)].forEach(expectValid);
    await check(fc.asyncProperty(representation, async (given) => expectValid(await render(given, SIREN))));
  });

  test('JSON:API', async () => {
    const expectValid = checker(Ajv2020, 'jsonapi/schema.json');
    (await fetchAll([...PAGES, ...FAILURES], JSON_API)).forEach(expectValid);
    await check(
      fc.asyncProperty(
        representation,
        fc.constantFrom(undefined, { rel: 'members' }),
        async (given, collection) =>
          expectValid(await render({ ...given, collection }, JSON_API, { absolute: true })),
      ),
    );
  });

  test.each([false, true])('JSON:API with linkage, and protocol: %s', async (protocol) => {
    const expectValid = checker(Ajv2020, 'jsonapi/schema.json');
    const { app } = blog({ protocol, absolute: true });
    for (const path of [
      '/articles',
      '/articles?include=author,tags,comments.author&page[size]=2',
      '/articles/2?include=author,comments',
      '/articles/1?include=tags&fields[Article]=title&fields[Tag]=',
      '/articles?foo=1',
    ]) {
      expectValid((await get(app, path, JSON_API)).body);
    }
  });

  test('problem details', async () => {
    (await fetchAll(FAILURES, PROBLEM)).forEach(checker(Ajv2020, 'problem/problem.schema.json'));
  });

  test('every Hydra term is in the vocabulary', async () => {
    const defined = JSON.stringify(load('hydra/core.jsonld'));
    const used = new Set(JSON.stringify(await fetchAll([...PAGES, '/docs'], JSON_LD)).match(/"hydra:\w+"/g));
    expect(used.size).toBeGreaterThan(20);
    expect([...used].filter((term) => !defined.includes(term))).toEqual([]);
  });

  test("RFC 6570's examples are templates, and its malformed ones are not", async () => {
    const templatesIn = (file) =>
      Object.values(load(`uritemplate-test/${file}.json`)).flatMap(({ testcases }) =>
        testcases.map(([template]) => template),
      );
    const templated = async (templates) =>
      (await render({ links: { all: templates } }))._links.all.map((link) => link.templated === true);
    const valid = ['spec-examples', 'spec-examples-by-section', 'extended-tests']
      .flatMap(templatesIn)
      .filter((template) => template.includes('{'));
    expect(await templated(valid)).toEqual(valid.map(() => true));
    // A prefix on a map is an error only once the variable has a value.
    const malformed = templatesIn('negative-tests').filter((template) => !/^\{\+?keys:1\}$/.test(template));
    const flags = await templated(malformed);
    expect(malformed.filter((_, index) => flags[index])).toEqual([]);
  });
});

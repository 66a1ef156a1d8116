import { readBody } from 'express-hypermedia';
import fc from 'fast-check';
import { COLLECTION_JSON, DEFAULT_TYPES, HAL, HTML, JSON_API, JSON_TYPES } from '../support/app';
import { check, CURIES, representation, text } from '../support/arbitraries';
import { usePlayground } from '../support/playground';
import { leavesOf, READERS } from '../support/readers';

const playground = usePlayground({ curies: CURIES });
const present = (byName) =>
  Object.values(byName ?? {})
    .flat()
    .filter(Boolean);
const tree = (one) => [one, ...present(one.embedded).flatMap(tree)];
const linksOf = (one) => present(one.links).map((link) => link.href ?? link);
const distinct = (list) => [...new Set(list)].sort();
const values = (leaves) =>
  leaves
    .filter((leaf) => leaf !== null)
    .map((leaf) => JSON.stringify(leaf))
    .sort();

describe.each(JSON_TYPES)('%s', (type) => {
  test('satisfies an independent reader, which finds the state, links and forms, and no others', () =>
    check(
      fc.asyncProperty(representation, async (given) => {
        const found = await READERS[type]((await playground.fetchAs(type, given)).body);
        const hasForms = type !== HAL && DEFAULT_TYPES.includes(type);
        const forms = hasForms ? tree(given).flatMap((one) => present(one.forms)) : [];
        const self = given.links.self ?? '/x';
        // An item of Collection+JSON embeds nothing, and links to what it would have embedded.
        const links =
          type === COLLECTION_JSON
            ? [...linksOf(given), ...present(given.embedded).flatMap((one) => one.links.self ?? [])]
            : tree(given).flatMap(linksOf);
        const expected = distinct([self, ...links, ...forms.map(({ target }) => target)]);
        const hrefs = distinct(found.hrefs.map(decodeURIComponent));
        const selves = tree(given).map((one) => one.links.self ?? '/x');
        const ids = tree(given)
          .map(({ state }) => state.id)
          .filter((id) => id !== undefined);
        // JSON:API merges resources that have one identity, and the first one's relationships win.
        const mayMerge = type === JSON_API && (distinct(selves).length < selves.length || ids.length > 1);
        if (mayMerge) return expect(expected).toEqual(expect.arrayContaining(hrefs));
        expect(hrefs).toEqual(expected);
        expect(distinct(found.forms.map(decodeURIComponent))).toEqual(
          distinct(forms.map(({ method, target }) => `${method} ${target}`)),
        );
        expect(values(found.leaves)).toEqual(values(leavesOf(given.state)));
      }),
    ));

  test('gives back exactly the state when its own document is PUT', () =>
    check(
      fc.asyncProperty(representation, fc.boolean(), async (given, asCollection) => {
        const collection = asCollection && DEFAULT_TYPES.includes(type) && { rel: 'members' };
        // In JSON:API, an embed with the root's identity would be merged into it.
        const embedded = type === JSON_API ? { other: { type: 'not the root' } } : given.embedded;
        const { text: body } = await playground.fetchAs(type, { ...given, embedded, collection });
        const state = await playground.submit(readBody(), {
          method: 'PUT',
          headers: { 'Content-Type': type },
          body,
        });
        expect(JSON.stringify(sorted(state))).toBe(JSON.stringify(sorted(given.state)));
      }),
    ));
});

function sorted(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted);
  return {
    members: Object.keys(value)
      .sort()
      .map((key) => [key, sorted(value[key])]),
  };
}

test('a page has no tags but our own', () =>
  check(
    fc.asyncProperty(representation, async (given) => {
      const page = (await playground.fetchAs(HTML, given)).text.replace(
        /<script>.*<\/script>|<style>.*<\/style>/gs,
        '',
      );
      const tag =
        /<\/?(?:!doctype|html|head|meta|title|body|header|main|nav|section|div|span|code|pre|p|h[123]|a|dl|dt|dd|ul|li|table|thead|tbody|tr|th|td|form|label|input|select|option|textarea|button|small|noscript)(?: (?!on)[a-z-]+(?:="[^"<>]*")?)*>/g;
      expect(page.replace(tag, '')).not.toMatch(/[<>]/);
    }),
  ));

test('any text as a rel, an href or a form name is written, or refused with our own error', () =>
  check(
    fc.asyncProperty(text, text, text, fc.constantFrom(...JSON_TYPES), async (rel, href, name, type) => {
      const given = { links: { [rel]: href }, forms: { [name]: { method: 'POST' } } };
      const outcome = await playground.fetchAs(type, given).catch((error) => error);
      if (outcome instanceof Error) expect(String(outcome)).toMatch(/^TypeError: res\.hal: (links|forms)/);
      else await READERS[type](outcome.body);
    }),
    300,
  ));

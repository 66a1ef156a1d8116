import { paginate, readPage } from 'express-hypermedia';
import fc from 'fast-check';
import { COLLECTION_JSON, HAL, ION, JSON_API, JSON_LD, SIREN } from '../support/app';
import { check } from '../support/arbitraries';
import { usePlayground } from '../support/playground';

const playground = usePlayground();
const byRel = (links, rel) => links.find((link) => [link.rel].flat().includes(rel))?.href;

/** Where each format keeps a page's members and its paging links. */
const PAGES = {
  [HAL]: (page) => [page._embedded.item.map(({ n }) => n), (rel) => page._links[rel]?.href],
  [SIREN]: (page) => [page.entities.map(({ properties }) => properties.n), (rel) => byRel(page.links, rel)],
  [ION]: (page) => [page.value.map(({ n }) => n), (rel) => page[rel]?.href],
  [JSON_LD]: (page) => [
    page['hydra:member'].map(({ n }) => n),
    (rel) => page['hydra:view'][`hydra:${rel.replace('prev', 'previous')}`]?.['@id'],
  ],
  [JSON_API]: (page) => [page.data.map(({ attributes }) => attributes.n), (rel) => page.links[rel]],
  [COLLECTION_JSON]: ({ collection }) => [
    collection.items.map(({ data }) => data[0].value),
    (rel) => byRel(collection.links, rel),
  ],
};

test.each(Object.keys(PAGES))('in %s, next visits every member once and prev walks back', (Accept) =>
  check(
    fc.asyncProperty(fc.nat(45), fc.integer({ min: 3, max: 25 }), async (total, limit) => {
      const all = Array.from({ length: total }, (_, n) => n);
      playground.handle = (req, res) => {
        const page = readPage(req);
        res.hal(
          paginate(page, {
            items: all.slice(page.offset, page.offset + page.limit).map((n) => ({ state: { n } })),
            total,
          }),
        );
      };
      const open = async (path) => PAGES[Accept]((await playground.send({ path, headers: { Accept } })).body);
      async function walk(path, rel) {
        const [members, linkTo] = await open(path);
        return [members, ...(linkTo(rel) ? await walk(linkTo(rel), rel) : [])];
      }
      const [, linkTo] = await open(`/x?limit=${limit}&page=2`);
      const forward = await walk(linkTo('first'), 'next');
      expect(forward.flat()).toEqual(all);
      expect(forward).toHaveLength(Math.ceil(total / limit) || 1);
      expect((await walk(linkTo('last'), 'prev')).reverse()).toEqual(forward);
    }),
    20,
  ),
);

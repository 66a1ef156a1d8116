import jsonld from 'jsonld';

export const HYDRA = 'http://www.w3.org/ns/hydra/core#';
export const VOCAB = 'http://shop.test/vocab#';

/** The root node as the jsonld package expands it: in safe mode, with no base and no network. */
export async function expand(document) {
  const documentLoader = (url) => Promise.reject(new Error(`tried to load ${url}`));
  const nodes = await jsonld.expand(document, { safe: true, documentLoader });
  expect(nodes).toHaveLength(1);
  return JSON.parse(JSON.stringify(nodes[0]));
}

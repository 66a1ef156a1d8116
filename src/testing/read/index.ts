import { isRecord, type Members } from '../../values/json';
import type { HttpResponse } from '../exchange';
import { COLLECTION_JSON, readCollectionJson } from './collection-json';
import type { Entity } from './entity';
import { readHal } from './hal';
import { readIon } from './ion';
import { readJsonLd } from './json-ld';
import { readSiren } from './siren';

/** In the order of preference: first the formats that say most of a form. */
const READERS = new Map<string, (document: Members) => Entity>([
  ['application/prs.hal-forms+json', readHal],
  ['application/ion+json', readIon],
  ['application/vnd.siren+json', readSiren],
  ['application/ld+json', readJsonLd],
  [COLLECTION_JSON, readCollectionJson],
  ['application/hal+json', readHal],
  ['application/vnd.hal+json', readHal],
  ['application/json', readHal],
]);

/** Any other type comes last, so that a download is not refused. */
export const ACCEPT = [...READERS.keys(), '*/*']
  .map((type, index) => `${type};q=${(10 - index) / 10}`)
  .join(', ');

/** The resource in a successful answer, if it has one. */
export function readEntity({ type, body, headers }: HttpResponse): Entity | undefined {
  // A JSON file that somebody uploaded is not the API's word, and its links are not to be followed.
  const isDownload = /^attachment/i.test(headers['content-disposition'] ?? '');
  return isRecord(body) && !Buffer.isBuffer(body) && !isDownload ? READERS.get(type)?.(body) : undefined;
}

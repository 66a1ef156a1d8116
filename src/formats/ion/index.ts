import type { Formatter } from '../formatter';
import { jsonFormat } from '../shared/json-format';
import { ionWriter } from './objects';
import { readIon, readIonControls } from './read';
import { ionSchemas } from './schemas';

/** Ion, the hypermedia type: links, collection objects and forms with typed fields. */
export function ion(): Formatter {
  return {
    mediaTypes: ['application/ion+json'],
    ...jsonFormat(() => ionWriter),
    read: readIon,
    readControls: readIonControls,
    schemas: ionSchemas,
  };
}

import type { Formatter } from '../formatter';
import { jsonFormat } from '../shared/json-format';
import { sirenWriter } from './entities';
import { readSiren, readSirenControls } from './read';
import { sirenSchemas } from './schemas';

/** Siren: classes, properties, sub-entities, actions and links. */
export function siren(): Formatter {
  return {
    mediaTypes: ['application/vnd.siren+json'],
    ...jsonFormat(() => sirenWriter),
    schemas: sirenSchemas,
    read: readSiren,
    readControls: readSirenControls,
  };
}

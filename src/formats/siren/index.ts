import { isRecord } from '../../values/json';
import type { Formatter } from '../formatter';
import { jsonFormat } from '../shared/json-format';
import { notADocument } from '../shared/unreadable';
import { sirenWriter } from './entities';

const CONTROLS = ['class', 'rel', 'title', 'entities', 'actions', 'links'];

/** Siren: classes, properties, sub-entities, actions and links. */
export function siren(): Formatter {
  return {
    mediaTypes: ['application/vnd.siren+json'],
    ...jsonFormat(() => sirenWriter),
    read(document) {
      if (isRecord(document) && isRecord(document.properties)) return document.properties;
      if (isRecord(document) && Object.keys(document).every((key) => CONTROLS.includes(key))) return {};
      throw notADocument('Siren', 'the state in "properties"');
    },
  };
}

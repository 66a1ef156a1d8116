import type { Formatter } from '../formatter';
import { jsonFormat } from '../shared/json-format';
import { readHal, readHalControls } from './read';
import { halFormsSchemas, halSchemas } from './schemas';
import { HalWriter } from './writer';

/** HAL. It also answers for `application/json`, since a HAL document is ordinary JSON. */
export function hal(): Formatter {
  return {
    mediaTypes: ['application/hal+json', 'application/vnd.hal+json', 'application/json'],
    ...jsonFormat((context) => new HalWriter(context, false)),
    schemas: halSchemas,
    read: readHal,
    readControls: readHalControls,
  };
}

/** HAL-FORMS: HAL with each resource's forms in `_templates`. */
export function halForms(): Formatter {
  return {
    mediaTypes: ['application/prs.hal-forms+json'],
    ...jsonFormat((context) => new HalWriter(context, true)),
    schemas: halFormsSchemas,
    read: readHal,
    readControls: readHalControls,
  };
}

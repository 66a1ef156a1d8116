import type { Formatter } from '../formatter';
import { readHal } from './state';
import { writeTemplates } from './templates';
import { HalWriter } from './writer';

/** HAL. It also answers for `application/json`, since a HAL document is ordinary JSON. */
export function hal(): Formatter {
  return halFormatter(
    ['application/hal+json', 'application/vnd.hal+json', 'application/json'],
    new HalWriter(),
  );
}

/** HAL-FORMS: HAL with each resource's forms in `_templates`. */
export function halForms(): Formatter {
  return halFormatter(['application/prs.hal-forms+json'], new HalWriter(writeTemplates));
}

function halFormatter(mediaTypes: string[], writer: HalWriter): Formatter {
  return {
    mediaTypes,
    render: (resource, context) => writer.resource(resource, context.curies),
    stream: (collection, context) => writer.stream(collection, context.curies),
    read: readHal,
  };
}

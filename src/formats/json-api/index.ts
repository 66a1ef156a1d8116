import { checkOptions, FLAG } from '../../values/options';
import type { Formatter, RenderContext } from '../formatter';
import type { Protocol } from '../protocol';
import { JsonWriter } from '../shared/json-writer';
import { renderer } from '../shared/renderer';
import { writeDocument } from './document';
import { toErrors } from './errors';
import { readJsonApi, readJsonApiControls } from './read';
import { jsonApiSchemas, protocolSchemas } from './schemas';
import { selectionOf } from './selection';

export interface JsonApiOptions {
  /**
   * Makes `resourceRouter` do all that JSON:API 1.1 demands of a server, for requests in this media type: it reads
   * `fields[type]` and `page[…]` everywhere, includes only what was asked for, and refuses what it does not support.
   * @default false
   */
  protocol?: boolean | undefined;
}

const PROTOCOL: Protocol = {
  // No extension is supported, and a profile may be ignored.
  acceptsParameter: (name, value) => name === 'profile' || (name === 'ext' && !value.trim()),
  strictQuery: true,
  clientIds: true,
  missingReferenceStatus: 404,
  unsupportedUpdateStatus: 403,
};

/** JSON:API documents and errors. */
export function jsonApi(options: JsonApiOptions = {}): Formatter {
  checkOptions('jsonApi', options, { protocol: FLAG });
  const { protocol: isStrict = false } = options;
  return {
    mediaTypes: ['application/vnd.api+json'],
    wantsLinkage: true,
    protocol: isStrict ? PROTOCOL : undefined,
    ...renderer((resource, context?: RenderContext) =>
      JsonWriter.of((out) => writeDocument(out, resource, context && selectionOf(context))),
    ),
    read: (document, context) => readJsonApi(document, context, isStrict),
    readControls: (document, context) => readJsonApiControls(document, context, isStrict),
    schemas: isStrict ? protocolSchemas : jsonApiSchemas,
    renderProblem: (problem, context?: RenderContext) =>
      JSON.stringify({ jsonapi: { version: '1.1' }, errors: toErrors(problem, context ?? {}, isStrict) }),
  };
}

import { paths } from './paths';

const response = (name: string) => ({ $ref: `#/components/responses/${name}` });
const unchanged = { description: 'The copy that If-None-Match names is still current.' };
const inQuery = (name: string, description: string, schema: object) => ({
  name,
  in: 'query',
  description,
  schema,
});

/** What the definitions cannot say: the feeds and the download, whose routes are written by hand. */
export const extend = {
  paths: {
    [paths.feed.path]: {
      get: {
        operationId: 'getFeed',
        tags: ['Order'],
        summary: 'List the newest orders',
        parameters: [
          inQuery('cursor', 'Where to go on, as the next link has it', { type: 'string' }),
          inQuery('limit', 'The most orders that a page may have', {
            type: 'integer',
            minimum: 1,
            default: 20,
          }),
          inQuery('embed', 'The rels to include', {
            type: 'array',
            items: { type: 'string', enum: ['customer'] },
          }),
        ],
        responses: {
          200: response('OrderSummaryList'),
          304: unchanged,
          400: response('Problem400'),
          406: response('Problem406'),
        },
      },
    },
    [paths.download.template]: {
      get: {
        operationId: 'downloadAttachment',
        tags: ['Attachment'],
        summary: 'Download an attachment',
        parameters: ['orderId', 'id'].map((name) => ({
          name,
          in: 'path',
          required: true,
          schema: { type: 'integer' },
        })),
        responses: {
          200: { description: 'The file.', content: { 'application/octet-stream': {} } },
          404: response('Problem404'),
        },
      },
    },
    [paths.export.path]: {
      get: {
        operationId: 'getExport',
        tags: ['Order'],
        summary: 'Stream all orders in one document',
        responses: { 200: response('OrderSummaryList'), 304: unchanged, 406: response('Problem406') },
      },
    },
  },
};

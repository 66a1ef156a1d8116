import { join } from 'node:path';
import ts from 'typescript';
import { table } from './report';

/** One resource of an API. Each embeds the one before and the one after, so that they all refer to each other. */
function resource(index: number, count: number): string {
  const [before, after] = [(index + count - 1) % count, (index + 1) % count];
  return `
    interface Row${index} { id: number; groupId: number; title: string; open: boolean; at: Date; before?: Row${before}; after?: Row${after}[] }
    const list${index} = route('/groups/:groupId/things${index}');
    const one${index} = list${index}.child('/:thingId');
    const input${index} = z.object({ title: z.string(), count${index}: z.int().default(1) });
    const Thing${index} = defineResource<Row${index}, { admin: boolean }>()({
      fields: ['id', 'title', 'open', 'at'],
      params: z.object({ groupId: z.int(), thingId: z.int() }),
      links: { self: one${index}.with({ thingId: 'id' }) },
      embedded: { before: { resource: () => Thing${before}, view: 'brief' }, after: { resource: () => Thing${after} } },
      forms: {
        edit: { method: 'PUT', schema: input${index}, permit: (row, { admin }) => admin },
        close: { method: 'POST', target: one${index}.child('/closure').with({ thingId: 'id' }), when: (row) => row.open },
      },
      views: { brief: { fields: ['id'] } },
      collection: { href: list${index}, view: 'brief', forms: { create: { method: 'POST', schema: input${index} } } },
    });
    export const serve${index} = (row: Row${index}) => resourceRouter(Thing${index}, {
      context: () => ({ admin: true }),
      transaction: (work) => transaction(work),
      load: ({ params }) => params.thingId > 0 && row,
      list: ({ page }) => ({ rows: [row], total: page.limit }),
      forms: {
        create: ({ input }) => ({ ...row, title: input.title }),
        edit: ({ row, input, tx }) => tx.save({ ...row, ...input }),
        close: ({ row, tx }) => tx.save(row),
      },
    });`;
}

function secondsToCheck(count: number): string {
  const path = join(__dirname, 'generated-api.ts');
  const source = `
    import { defineResource, resourceRouter, route } from 'express-hypermedia';
    import { z } from 'zod';
    declare function transaction<T>(work: (tx: { save<Row>(row: Row): Promise<Row> }) => Promise<T>): Promise<T>;
    ${Array.from({ length: count }, (_, index) => resource(index, count)).join('\n')}`;
  const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.Node16, types: ['node'] };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (join(name) === path ? source : ts.sys.readFile(name));
  const start = process.cpuUsage();
  const [error] = ts.getPreEmitDiagnostics(ts.createProgram([path], options, host));
  if (error) throw new Error(ts.flattenDiagnosticMessageText(error.messageText, '\n'));
  const { user, system } = process.cpuUsage(start);
  return ((user + system) / 1e6).toFixed(1);
}

export function measureTypes(): Promise<void> {
  table(
    'Type-checking',
    ['Definitions, each with its router', 'Processor time (s)'],
    [1, 50].map((count) => [count, secondsToCheck(count)]),
  );
  return Promise.resolve();
}

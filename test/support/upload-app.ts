import { validate } from 'express-hypermedia';
import { z } from 'zod';
import { appWith } from './app';
import { withFilesRead } from './multipart';

const schema = z.object({
  file: z.file().max(256),
  scans: z.array(z.file()).optional(),
  year: z.int().optional(),
  note: z.string().optional(),
});

/** Offers one upload form at `/`. What its handler gets goes to `inputs`. */
export function uploadApp() {
  const inputs = [];
  const app = appWith(
    (app) => {
      app.get('/', (req, res) => res.hal({ forms: { upload: { method: 'POST', schema } } }));
      app.post('/', validate(schema, { multipart: true, uploadLimit: '4kb' }), async (req, res) => {
        inputs.push(await withFilesRead(req.body));
        res.hal({});
      });
    },
    { absolute: true },
  );
  return { app, inputs };
}

export const EVERY_BYTE = Buffer.from([...Array(256).keys()]);

import { and, eq, getTableColumns } from 'drizzle-orm';
import { Problem, resourceRouter } from 'express-hypermedia';
import type { Database } from '../database/open';
import { attachments } from '../database/tables';
import { readerOf } from '../languages';
import { paths } from '../paths';
import { Attachment } from '../resources';
import { byAttachment } from '../schemas';
import type { OrderRouter } from './orders';
import { readOnly } from './read-only';

const { content, ...details } = getTableColumns(attachments);

const isAt = ({ orderId, id }: { orderId: number; id: number }) =>
  and(eq(attachments.orderId, orderId), eq(attachments.id, id));

/** A router with no store. Its queries are written by hand, so that only a download reads a file's content. */
export function attachmentRouter(db: Database, orderRouter: OrderRouter) {
  return resourceRouter(Attachment, {
    parent: orderRouter,
    load: ({ params }) => db.select(details).from(attachments).where(isAt(params)).get(),
    async list({ parent, page }) {
      const ofOrder = eq(attachments.orderId, parent.id);
      const all = db.select(details).from(attachments).where(ofOrder).orderBy(attachments.id);
      return {
        rows: await all.limit(page.limit).offset(page.offset),
        total: await db.$count(attachments, ofOrder),
      };
    },
    forms: {
      async attach({ parent, input: { file } }) {
        const row = {
          orderId: parent.id,
          name: file.name || 'attachment',
          mediaType: file.type,
          size: file.size,
          content: Buffer.from(await file.arrayBuffer()),
        };
        return db.insert(attachments).values(row).returning(details).get();
      },
    },
  });
}

export const downloadRoute = (db: Database) =>
  readOnly(paths.download, async (req, res) => {
    const { data: params } = byAttachment.safeParse({
      orderId: Number(req.params.orderId),
      id: Number(req.params.id),
    });
    const file =
      params &&
      (await db.select({ name: details.name, content }).from(attachments).where(isAt(params)).get());
    if (!file) throw new Problem({ status: 404, detail: readerOf(req).say('There is no such attachment.') });
    // Anyone can upload a page. Shown as one, its scripts would run as the shop.
    res.attachment(file.name).type('application/octet-stream').set('X-Content-Type-Options', 'nosniff');
    res.end(file.content);
  });

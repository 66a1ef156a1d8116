import { Router } from 'express';
import { methodNotAllowed, Problem, resourceRouter } from 'express-hypermedia';
import { readerOf } from '../languages';
import { paths } from '../paths';
import { Attachment } from '../resources';
import { byAttachment } from '../schemas';
import type { Store } from '../store';

export function attachmentRoutes({ orders, attachments }: Store) {
  return resourceRouter(Attachment, {
    context: readerOf,
    load: ({ params }) => attachments.find(params.orderId, params.id),
    list: ({ params, page }) => orders.find(params.orderId) && attachments.page(params.orderId, page),
    forms: {
      async attach({ params: { orderId }, input: { file }, context }) {
        const content = Buffer.from(await file.arrayBuffer());
        if (!orders.find(orderId)) {
          throw new Problem({ status: 404, detail: context.say('There is no order {id}.', orderId) });
        }
        return attachments.find(
          orderId,
          attachments.add(orderId, file.name || 'attachment', file.type, content),
        );
      },
    },
  });
}

export function downloadRoutes({ attachments }: Store): Router {
  const router = Router();
  router
    .route(paths.download.path)
    .get((req, res) => {
      const params = byAttachment.safeParse({
        orderId: Number(req.params.orderId),
        id: Number(req.params.id),
      }).data;
      const attachment = params && attachments.find(params.orderId, params.id);
      if (!attachment) {
        throw new Problem({ status: 404, detail: readerOf(req).say('There is no such attachment.') });
      }
      // Anyone can upload a page. Shown as one, its scripts would run as the shop.
      res
        .attachment(attachment.name)
        .type('application/octet-stream')
        .set('X-Content-Type-Options', 'nosniff');
      res.end(attachments.contentOf(attachment));
    })
    .all(methodNotAllowed());
  return router;
}

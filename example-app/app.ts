import express, { type Express } from 'express';
import {
  apiDocumentation,
  collectionJson,
  defaultFormatters,
  html,
  hypermedia,
  jsonApi,
  problems,
} from 'express-hypermedia';
import type { Database } from './database/open';
import { languages, translate } from './languages';
import { extend } from './open-api';
import { paths } from './paths';
import { Attachment, Customer, Home, Order } from './resources';
import { attachmentRouter, downloadRoute } from './routes/attachments';
import { exportRoute, feedRoute, invalidateFeed } from './routes/feeds';
import { orderRouters } from './routes/orders';
import { readOnly } from './routes/read-only';

export function createApp(db: Database): Express {
  const app = express();

  app.use(
    hypermedia({
      formatters: [...defaultFormatters, html(), jsonApi({ protocol: true }), collectionJson()],
      // Some clients cannot resolve a relative href.
      absolute: true,
      curies: { shop: '/docs#{rel}' },
      languages,
      translate,
    }),
  );
  app.use(
    apiDocumentation({
      path: '/docs',
      title: 'Tea shop',
      entrypoint: '/',
      resources: [Home, Order, Customer, Attachment],
      openApi: { version: '1.0.0', extend },
    }),
  );

  const { customerRouter, orderRouter, lineRouter } = orderRouters(db);
  app.use(readOnly(paths.home, (_req, res) => res.hal(Home.represent({ currency: 'EUR' }))));
  app.use(paths.orders.path, invalidateFeed);
  app.use(customerRouter, orderRouter, lineRouter, attachmentRouter(db, orderRouter));
  app.use(downloadRoute(db), feedRoute(db), exportRoute(db));
  app.use(problems());

  return app;
}

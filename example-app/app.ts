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
import { languages, translate } from './languages';
import { extend } from './open-api';
import { Attachment, Customer, Home, Order } from './resources';
import { attachmentRoutes, downloadRoutes } from './routes/attachments';
import { customerRoutes } from './routes/customers';
import { feedRoutes } from './routes/feeds';
import { homeRoutes } from './routes/home';
import { lineRoutes, orderRoutes } from './routes/orders';
import type { Store } from './store';

export function createApp(store: Store): Express {
  const app = express();

  app.use(
    hypermedia({
      formatters: [...defaultFormatters, html(), jsonApi(), collectionJson()],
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
  app.use(homeRoutes(), orderRoutes(store), lineRoutes(store), customerRoutes(store), feedRoutes(store));
  app.use(attachmentRoutes(store), downloadRoutes(store));
  app.use(problems());

  return app;
}

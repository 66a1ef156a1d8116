import { Router } from 'express';
import { methodNotAllowed } from 'express-hypermedia';
import { paths } from '../paths';
import { Home } from '../resources';

export function homeRoutes(): Router {
  const router = Router();

  router
    .route(paths.home.path)
    .get((_req, res) => {
      res.hal(Home.represent({ currency: 'EUR' }));
    })
    .all(methodNotAllowed());

  return router;
}

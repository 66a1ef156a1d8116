import { Router } from 'express';
import { paths } from '../paths';
import { Home } from '../resources';
import { allow } from './guards';

export function homeRoutes(): Router {
  const router = Router();

  router
    .route(paths.home.path)
    .get((_req, res) => {
      res.hal(Home.represent({ currency: 'EUR' }));
    })
    .all(allow('GET'));

  return router;
}

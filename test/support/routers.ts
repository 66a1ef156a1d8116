import supertest from 'supertest';
import { appWith } from './app';

/** A client of an application that has these routers. `errors` has the messages of its unexpected errors. */
export function serve(...routers) {
  const app = appWith((app) => app.use(...routers));
  return Object.assign(supertest(app), { errors: () => app.errors.map(({ message }) => message) });
}

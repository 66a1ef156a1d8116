import express from 'express';
import { validate } from 'express-hypermedia';
import { appWith, listen } from './app';
import { formOn, useBrowser } from './browser';

/** Opens a page with one form, "Save", whose submissions are checked against its schema and recorded. */
export function useFormPage() {
  const open = useBrowser();
  let server;
  let page;
  afterEach(async () => {
    await page.close();
    await server.close();
  });

  return async function openForm(form, { routes = express.Router(), input = {}, browser = {} } = {}) {
    const received = [];
    const requests = [];
    const app = appWith((app) => {
      app.use((req, res, next) => {
        requests.push(decodeURIComponent(req.url));
        next();
      });
      app.get('/', (req, res) => res.hal({ forms: { save: { method: 'PUT', ...form } } }));
      app.all('/', validate(form.schema, { urlencoded: true, ...input }), (req, res) => {
        received.push(req.body);
        res.hal({ title: 'Saved' });
      });
      app.use(routes);
    });
    server = await listen(app);
    page = await open(server.origin, browser);
    const press = () => formOn(page, 'Save').getByRole('button', { name: 'Save' }).click();
    async function save() {
      await press();
      await page.getByRole('heading', { name: 'Saved' }).waitFor();
      return received.at(-1);
    }
    return { page, press, save, received, requests };
  };
}

export const focusOf = (page) => page.locator(':focus');

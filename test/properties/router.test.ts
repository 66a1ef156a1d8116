import fc from 'fast-check';
import { defineResource, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { appWith, HAL_FORMS, SIREN, withServer } from '../support/app';
import { check } from '../support/arbitraries';

/** A condition is a table of answers, by the row's status and the caller's role. Any truthy value is a yes. */
const verdict = fc.constantFrom(true, 1, 'yes', {}, false, 0, '', null, undefined);
const table = fc.option(fc.array(verdict, { minLength: 9, maxLength: 9 }), { nil: undefined, freq: 3 });
const form = fc.record({
  method: fc.constantFrom('POST', 'PUT', 'PATCH', 'DELETE', 'GET'),
  aim: fc.constantFrom('action', 'owner'),
  ofCollection: fc.boolean(),
  permit: table,
  when: table,
});
const row = fc.record({ status: fc.nat(2), ownerId: fc.option(fc.nat(9), { freq: 3 }) });

const list = route('/groups/:status/things');
const thing = route('/things/:thingId');

function apiOf(forms, rows) {
  const specs = [{}, {}];
  const handlers = {};
  forms.forEach(({ method, aim, ofCollection, permit, when }, index) => {
    const condition = (answers) => answers && ((subject, { role }) => answers[3 * subject.status + role]);
    const ofRow = thing.child(aim === 'owner' ? `/f${index}/:ownerId` : `/f${index}`).with({ thingId: 'id' });
    specs[Number(ofCollection)][`f${index}`] = {
      method,
      target: ofCollection ? list.child(`/f${index}`) : ofRow,
      schema: z.object({ note: z.string().optional() }),
      permit: condition(permit),
      when: condition(when),
    };
    handlers[`f${index}`] = () => {};
  });
  const definition = defineResource()({
    params: z.object({ thingId: z.int(), status: z.int() }),
    links: { self: thing.with({ thingId: 'id' }) },
    forms: specs[0],
    collection: { href: list, forms: specs[1] },
  });
  const stored = rows.map((one, id) => ({ ...one, id }));
  return resourceRouter(definition, {
    context: async (req) => ({ role: Number(req.get('Role')) }),
    load: async ({ params }) => stored[params.thingId],
    list: () => ({ rows: stored }),
    forms: handlers,
  });
}

test('a form is in the response exactly when submitting it is not refused with 403 or 409', async () => {
  let router;
  const seen = new Set();
  const app = appWith((app) => app.use((req, res, next) => router(req, res, next)));
  const [forms, rows] = [
    fc.array(form, { minLength: 1, maxLength: 4 }),
    fc.array(row, { minLength: 1, maxLength: 2 }),
  ];

  await withServer(app, async (origin) => {
    const property = fc.asyncProperty(forms, rows, fc.nat(2), async (forms, rows, role) => {
      router = apiOf(forms, rows);
      const send = (path, method, accept = HAL_FORMS) =>
        fetch(origin + path, { method, headers: { role, accept } });
      const read = async (path, accept) => (await send(path, 'GET', accept)).json();
      for (const [id, { status, ownerId }] of rows.entries()) {
        const page = await read(`/groups/${status}/things`);
        const ofRow = Object.keys((await read(`/things/${id}`))._templates ?? {});
        expect(Object.keys(page._embedded.item[id]._templates ?? {})).toEqual(ofRow);
        expect(((await read(`/things/${id}`, SIREN)).actions ?? []).map(({ name }) => name)).toEqual(ofRow);
        const offered = [...ofRow, ...Object.keys(page._templates ?? {})];

        for (const [index, { method, aim, ofCollection }] of forms.entries()) {
          const start = ofCollection ? `/groups/${status}/things` : `/things/${id}`;
          const end = aim === 'owner' && !ofCollection ? `/${ownerId ?? 0}` : '';
          const response = await send(`${start}/f${index}${end}`, method);
          await response.arrayBuffer();
          expect(offered.includes(`f${index}`) ? [204] : [403, 409]).toContain(response.status);
          seen.add(response.status);
        }
      }
    });
    await check(property, 50);
  });
  expect([...seen].sort()).toEqual([204, 403, 409]);
});

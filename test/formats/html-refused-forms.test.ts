import {
  defineResource,
  invalidField,
  resourceRouter,
  route,
  validate,
  validateQuery,
} from 'express-hypermedia';
import supertest from 'supertest';
import { z } from 'zod';
import { get, HTML, PROBLEM, serving } from '../support/app';

const ATTACK = `"'><img src=x>`;
const formIn = ({ text }) => /<form .*<\/form>/s.exec(text)?.[0];
/** Each error that is shown inside a label, with the name of that label's control. */
const errorsIn = (form) =>
  [
    ...form.matchAll(
      /<label(?:(?!<\/label>).)*? name="([^"]*)"(?:(?!<\/label>).)*?<small class="error">([^<]*)/gs,
    ),
  ].map(([, name, error]) => [name, error]);
const answer = (req, res) => res.hal({});

describe('a refused query', () => {
  const query = z.object({
    age: z.int().optional().meta({ title: 'Age' }),
    name: z.string().optional(),
    price: z.object({ min: z.number().meta({ title: 'Cheapest' }) }).optional(),
  });
  const app = serving([validateQuery(query), answer]);

  test('gives its form again, with what was sent and each error at its field', async () => {
    const form = formIn(
      await get(app, `/x?age=old&price[min]=low&name=${encodeURIComponent(ATTACK)}`, HTML).expect(400),
    );
    expect(errorsIn(form)).toEqual([
      ['age', 'Age must be a number'],
      ['price.min', 'Cheapest must be a number'],
    ]);
    expect(form).toMatch(/action="\/x".*value="old".*value="&quot;&#39;&gt;&lt;img src=x&gt;".*value="low"/s);
    expect(form).not.toContain('<img');
  });

  test('is the same problem as ever in JSON', async () => {
    const { body } = await get(app, '/x?age=old', PROBLEM).expect(400);
    expect(Object.keys(body)).toEqual(['title', 'status', 'detail', 'errors']);
  });
});

describe("a router's list", () => {
  const Employee = defineResource({
    fields: ['id', 'age', 'salary'],
    schema: z.object({ id: z.int(), age: z.int(), salary: z.int() }),
    links: { self: route('/employees/:id') },
    access: { salary: { read: (row, { isBoss }) => isBoss } },
    collection: { href: '/employees', filter: ['age', 'salary'] },
  });
  const app = serving(
    resourceRouter(Employee, {
      context: (req) => ({ isBoss: req.get('X-Boss') === 'yes' }),
      load: () => undefined,
      list: () => ({ rows: [] }),
    }),
  );

  test.each(['yes', 'no'])(
    'offers again only the filters that the caller may use (boss: %s)',
    async (boss) => {
      const page = await get(app, '/employees?age[gte]=old', HTML).set('X-Boss', boss).expect(400);
      expect(errorsIn(formIn(page)).map(([name]) => name)).toEqual(['age.gte']);
      expect(/salary/i.test(page.text)).toBe(boss === 'yes');
    },
  );

  test("shows an error that belongs to no field in the form's alert", async () => {
    const form = formIn(await get(app, '/employees?agee=1', HTML).expect(400));
    expect(form).toMatch(/role="alert">agee /);
  });
});

describe('a refused POST', () => {
  const schema = z.object({
    email: z.string().meta({ title: 'Email' }),
    age: z.int().min(18).meta({ title: 'Age' }),
    password: z.string().meta({ format: 'password' }),
    photo: z.file().optional(),
  });
  const taken = () => {
    throw invalidField('email', 'This address is taken');
  };
  const app = serving([validate(schema, { urlencoded: true, multipart: true }), taken]);
  const post = () => supertest(app).post('/join?from=ad').accept(HTML);
  const sent = { email: 'a@example.com', age: '7', password: 'hunter2' };

  test.each([
    ['application/x-www-form-urlencoded', () => post().type('form').send(sent)],
    ['multipart/form-data', () => post().field(sent)],
  ])('as %s gives its form again, without the password', async (type, send) => {
    const page = await send().expect(422);
    expect(errorsIn(formIn(page))).toEqual([['age', 'Age must be at least 18']]);
    expect(formIn(page)).toContain(`method="POST" action="/join?from=ad" enctype="${type}"`);
    expect(formIn(page)).toContain('value="a@example.com"');
    expect(page.text).not.toContain('hunter2');
  });

  test("shows the handler's own error at its field", async () => {
    const page = await post()
      .type('form')
      .send({ ...sent, age: '20' })
      .expect(422);
    expect(errorsIn(formIn(page))).toEqual([['email', 'This address is taken']]);
  });

  test('has no form when it was sent as JSON', async () => {
    expect(formIn(await post().send(sent).expect(422))).toBeUndefined();
  });
});

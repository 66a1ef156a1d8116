import { apiDocumentation, defineResource, memoryStore, resourceRouter, route } from 'express-hypermedia';
import { z } from 'zod';
import { appWith, get, JSON_TYPES, withServer } from '../support/app';
import { contractOf, operationIn } from '../support/contract';

/** Members under a team, with the documentation set up before the routers, as an application has it. */
function teamApp() {
  const team = route('/teams/:teamId');
  const members = team.child('/members');
  const input = z.object({ id: z.int().optional(), name: z.string(), mentorId: z.int().nullable() });
  const Team = defineResource({
    type: 'Team',
    fields: ['id'],
    params: z.object({ teamId: z.int() }),
    links: { self: team.with({ teamId: 'id' }) },
    embedded: { members: { resource: () => Member, inverse: 'teamId' } },
  });
  const Member = defineResource({
    type: 'Member',
    fields: ['id', 'name', 'mentorId', 'salary'],
    schema: z.object({ id: z.int(), name: z.string(), mentorId: z.int().nullable(), salary: z.int() }),
    params: z.object({ teamId: z.int(), id: z.int() }),
    access: { salary: { read: () => false } },
    links: { self: members.child('/:id') },
    embedded: { mentor: { resource: () => Member, key: 'mentorId' } },
    forms: { edit: { method: 'PUT', schema: input.omit({ id: true }) }, delete: { method: 'DELETE' } },
    collection: { href: members, sort: ['salary'], forms: { create: { method: 'POST', schema: input } } },
  });
  return appWith((app) => {
    app.use(apiDocumentation({ title: 'Teams', resources: [Team], openApi: { version: '1' } }));
    const teamRouter = resourceRouter(Team, {
      store: memoryStore([{ id: 1 }]),
      related: { members: () => memberRouter },
    });
    const memberRouter = resourceRouter(Member, {
      parent: teamRouter,
      store: memoryStore([
        { id: 1, teamId: 1, name: 'Ann', mentorId: null, salary: 9 },
        { id: 2, teamId: 1, name: 'Bo', mentorId: 1, salary: 8 },
      ]),
      scope: () => ({ name: ['Ann', 'Bo'] }),
      related: { mentor: () => memberRouter },
    });
    app.use(teamRouter, memberRouter);
  });
}

const documentOf = async (app) => (await get(app, '/docs/openapi.json')).body;

test('the document allows the refusals of a parent, a store, a scope, a reference and a hidden field', async () => {
  const app = teamApp();
  const { exchange } = contractOf(await documentOf(app));
  const ann = { name: 'Ann', mentorId: null };
  await withServer(app, async (origin) => {
    const statusOf = async (method, path, body = undefined) =>
      (await exchange(origin + path, { method, body })).status;
    expect(await statusOf('POST', '/teams/2/members', ann)).toBe(404);
    expect(await statusOf('POST', '/teams/1/members', { ...ann, id: 1 })).toBe(409);
    expect(await statusOf('PUT', '/teams/1/members/1', { ...ann, name: 'Cy' })).toBe(403);
    expect(await statusOf('PATCH', '/teams/1/members/1', { mentorId: 7 })).toBe(422);
    expect(await statusOf('GET', '/teams/1/members?sort=salary')).toBe(403);
  });
});

test("a store's writes list 409, and its reads do not", async () => {
  const document = await documentOf(teamApp());
  const ids = ['getMember', 'getMemberCollection', 'createMember', 'patchMember', 'deleteMember'];
  expect(ids.filter((id) => operationIn(document, id).responses[409])).toEqual(ids.slice(2));
});

test.each(JSON_TYPES)('pages and nested embeds in %s fit the document', async (accept) => {
  const app = teamApp();
  const { exchange } = contractOf(await documentOf(app));
  const paths = ['', '?embed=members.mentor', '/members', '/members?embed=mentor', '/members/2?embed=mentor'];
  await withServer(app, async (origin) => {
    for (const path of paths) {
      expect((await exchange(`${origin}/teams/1${path}`, { accept })).status).toBe(200);
    }
  });
});

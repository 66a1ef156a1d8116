// The tracker of test/support/tasks, on Drizzle, or on Prisma if PRISMA_CLIENT names a generated client.
require('tsx/cjs');
const express = require('express');
const { hypermedia, Problem, problems, resourceRouter } = require('express-hypermedia');
const { Pool } = require('pg');
const { Comment, Label, Member, Project, Task } = require('../support/tasks/resources');

const { DATABASE_URL, POOL_SIZE, PRISMA_CLIENT } = process.env;
const pool = new Pool({ connectionString: DATABASE_URL, max: Number(POOL_SIZE), application_name: 'tasks' });

let queryCount = 0;
pool.on('connect', (client) => {
  const query = client.query.bind(client);
  client.query = (...given) => (queryCount++, query(...given));
});

const taskOptions = (through) => ({
  version: 'revision',
  softDelete: 'deletedAt',
  lists: { labelIds: { through, own: 'taskId', other: 'labelId' } },
});

function onDrizzle() {
  const { drizzleStore } = require('express-hypermedia/drizzle');
  const tables = require('../support/tasks/tables');
  const db = require('drizzle-orm/node-postgres').drizzle(pool);
  return (name) =>
    drizzleStore(db, tables[`${name}s`], name === 'task' ? taskOptions(tables.taskLabels) : {});
}

function onPrisma() {
  const { prismaStore } = require('express-hypermedia/prisma');
  const { PrismaPg } = require('@prisma/adapter-pg');
  const prisma = new (require(PRISMA_CLIENT).PrismaClient)({ adapter: new PrismaPg(pool) });
  return (name) => prismaStore(prisma, name, name === 'task' ? taskOptions('taskLabel') : {});
}

const storeOf = PRISMA_CLIENT ? onPrisma() : onDrizzle();

// Every context and scope asks the pool for a connection, which a transaction may be holding.

async function callerOf(req) {
  const [member] = (await pool.query('SELECT * FROM members WHERE id = $1', [req.get('X-Member')])).rows;
  if (!member) throw new Problem({ status: 401 });
  return { ...member, mayEdit: true };
}

async function ofTenant({ context }) {
  return (await pool.query('SELECT "tenantId" FROM members WHERE id = $1', [context.id])).rows[0];
}

const everyRow = () => pool.query('SELECT 1').then(() => ({}));

const projectRouter = resourceRouter(Project, {
  context: callerOf,
  store: storeOf('project'),
  scope: ofTenant,
});
const memberRouter = resourceRouter(Member, { context: callerOf, store: storeOf('member'), scope: ofTenant });
// A function of its own, so the result of `callerOf` does not stand in for it.
const labelRouter = resourceRouter(Label, {
  context: (req) => callerOf(req),
  store: storeOf('label'),
  scope: ofTenant,
});

const taskRouter = resourceRouter(Task, {
  parent: projectRouter,
  store: storeOf('task'),
  scope: everyRow,
  related: { assignee: memberRouter, labels: labelRouter, comments: () => commentRouter },
  forms: {
    async start({ update, req }) {
      const row = await update({ status: 'doing' });
      if (req.get('X-Fail')) throw new Error('The handler failed after its write.');
      return row;
    },
  },
});

const commentRouter = resourceRouter(Comment, {
  parent: taskRouter,
  store: storeOf('comment'),
  related: { author: memberRouter },
});

const server = express()
  .get('/query-count', (req, res) => res.json(queryCount))
  .use(hypermedia(), projectRouter, memberRouter, labelRouter, taskRouter, commentRouter)
  .use(problems({ onError: (error) => process.env.DEBUG && console.error(error) }))
  .listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));

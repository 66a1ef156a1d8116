const express = require('express');
const { defineResource, hypermedia, problems, resourceRouter, route } = require('express-hypermedia');
const { Pool } = require('pg');
const { z } = require('zod');

const pool = new Pool({ connectionString: process.env.DATABASE_URL, application_name: 'notes' });
// A lost connection fails its query, and is also an event, which would end the process.
pool.on('connect', (client) => client.on('error', () => {})).on('error', () => {});

async function transaction(work) {
  const client = await pool.connect();
  try {
    await client.query('BEGIN');
    const result = await work(client);
    await client.query('COMMIT');
    return result;
  } catch (error) {
    await client.query('ROLLBACK');
    throw error;
  } finally {
    client.release();
  }
}

const noteInput = z.object({ slug: z.string(), text: z.string() });

const Note = defineResource()({
  type: 'Note',
  fields: ['id', 'slug', 'text'],
  params: z.object({ id: z.int32() }),
  links: {
    self: route('/notes/:id'),
    source: (row) => (row.text === 'unshowable' ? { href: 5 } : undefined),
  },
  lockVersion: (row) => row.revision,
  forms: { edit: { method: 'PUT', schema: noteInput, requireVersion: true }, delete: { method: 'DELETE' } },
  collection: { href: '/notes', forms: { create: { method: 'POST', schema: noteInput } } },
});

/** Every write is two statements, so that half of one would show. */
async function write(tx, sql, values) {
  // Time for other requests to load the row, if nothing stops them.
  await tx.query('SELECT pg_sleep(0.2)');
  const [row] = (await tx.query(`${sql} RETURNING *`, values)).rows;
  await tx.query('INSERT INTO history VALUES ($1)', [row.text]);
  if (row.text === 'throw') throw new Error('The handler failed.');
  return row;
}

const server = express()
  .use(hypermedia())
  .use(
    resourceRouter(Note, {
      transaction,
      load: async ({ params, tx }) =>
        (await (tx ?? pool).query(`SELECT * FROM notes WHERE id = $1 ${tx ? 'FOR UPDATE' : ''}`, [params.id]))
          .rows[0],
      list: async () => ({
        rows: (await pool.query('SELECT * FROM notes ORDER BY id')).rows,
        total: (await pool.query('SELECT count(*) FROM notes')).rows[0].count,
      }),
      forms: {
        create: ({ input, tx }) =>
          write(tx, 'INSERT INTO notes (slug, text) VALUES ($1, $2)', [input.slug, input.text]),
        edit: ({ row, input, tx }) =>
          write(tx, 'UPDATE notes SET slug = $2, text = $3, revision = revision + 1 WHERE id = $1', [
            row.id,
            input.slug,
            input.text,
          ]),
        delete: ({ row, tx }) => write(tx, 'DELETE FROM notes WHERE id = $1', [row.id]),
      },
    }),
  )
  .use(problems({ onError: () => {} }))
  .listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));

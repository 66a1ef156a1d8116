import { checkVersion, paginate, Problem, readPage, validate, wantsEmbedded } from 'express-hypermedia';
import { browse } from 'express-hypermedia/testing';
import { z } from 'zod';
import { appWith } from './app';

const noteInput = z.object({ text: z.string().min(1), pinned: z.boolean().default(false) });
const shareInput = z.object({ email: z.email(), code: z.string().regex(/^[A-Z]{2}\d{3}$/) });

/**
 * Private notes at flat URLs, served by hand. It is sound, unless `flaws` names a check to leave out or a mistake to
 * make. Ann has two pages of notes, and Bob has one.
 */
export function notebook(flaws = [], options = {}) {
  const has = (flaw) => flaws.includes(flaw);
  const folders = [
    { id: 1, owner: 'ann', name: 'Plans' },
    { id: 2, owner: 'bob', name: 'Chores' },
  ];
  const notes = [
    { id: 1, owner: 'ann', folderId: 1, text: 'Merge', pinned: true, revision: 1 },
    { id: 2, owner: 'ann', folderId: 1, text: 'Hire', pinned: false, revision: 1 },
    { id: 3, owner: 'ann', folderId: 1, text: 'Sell', pinned: false, revision: 1 },
    { id: 4, owner: 'bob', folderId: has('embed') ? 1 : 2, text: 'Sweep', pinned: false, revision: 1 },
  ];
  const requests = [];
  const visible = (rows, req, flaw) => rows.filter(({ owner }) => has(flaw) || owner === req.get('User'));
  const find = (rows, req, flaw) => {
    const row = visible(rows, req, flaw).find(({ id }) => id === Number(req.params.id));
    if (!row) throw new Problem({ status: 404, detail: 'There is no such row.' });
    return row;
  };
  const showFolder = ({ id, name }) => ({
    state: { id, name },
    links: { self: `/folders/${id}`, notes: `/notes?folder=${id}` },
  });
  const summarize = ({ id, text, pinned }) => ({
    state: { id, text, pinned },
    links: { self: `/notes/${id}` },
  });
  const showNote = (req, note) => ({
    state: { ...summarize(note).state, revision: note.revision },
    links: {
      self: `/notes/${note.id}`,
      folder: `/folders/${note.folderId}`,
      enclosure: `/notes/${note.id}/text`,
    },
    embedded: { folder: wantsEmbedded(req, 'folder') && showFolder(folders[note.folderId - 1]) },
    lockVersion: note.revision,
    forms: {
      edit: { method: 'PUT', schema: noteInput, values: has('prefill') ? { text: note.text } : note },
      share: { method: 'POST', target: `/notes/${note.id}/shares`, schema: shareInput },
      delete: { method: 'DELETE' },
    },
  });

  const app = appWith((app) => {
    app.use((req, res, next) => {
      requests.push(`${req.get('User')} ${req.method} ${req.url}`);
      next(req.get('User') ? undefined : new Problem({ status: 401 }));
    });
    app.get('/', (req, res) => res.hal({ links: { notes: '/notes{?folder}', me: '/me' } }));
    app.get('/me', (req, res) => res.hal({ state: { name: req.get('User') } }));
    app.get('/folders/:id', (req, res) => res.hal(showFolder(find(folders, req, 'folder'))));
    app.get('/notes', (req, res) => {
      const page = readPage(req, { defaultLimit: 2 });
      const { folder } = req.query;
      const rows = folder
        ? visible(notes, req, 'filter').filter(({ folderId }) => folderId === Number(folder))
        : visible(notes, req, 'list');
      const offset = has('offset') ? Math.max(0, page.offset - 1) : page.offset;
      const items = rows.slice(offset, offset + page.limit).map(summarize);
      res.hal(paginate(page, { items, total: has('total') && !folder ? notes.length : rows.length }));
    });
    app.get('/notes/:id', (req, res) => res.hal(showNote(req, find(notes, req, 'item'))));
    app.get('/notes/:id/text', (req, res) => res.type('text').send(find(notes, req, 'download').text));
    app.put('/notes/:id', validate(noteInput), (req, res) => {
      const note = find(notes, req, 'edit');
      checkVersion(req, note.revision, { required: true });
      res.hal(showNote(req, Object.assign(note, req.body, { revision: note.revision + 1 })));
    });
    app.post('/notes/:id/shares', validate(shareInput), (req, res) => {
      if (has('picky') && req.body.code !== 'OK200') {
        throw new Problem({ status: 422, detail: 'Wrong code.' });
      }
      find(notes, req, 'share');
      res.status(204).end();
    });
    // Like `DELETE … WHERE owner = ?`, it answers 204 whether or not there was such a row.
    app.delete('/notes/:id', (req, res) => {
      const note = visible(notes, req, 'delete').find(({ id }) => id === Number(req.params.id));
      if (note) notes.splice(notes.indexOf(note), 1);
      res.status(204).end();
    });
  }, options);

  const as = (User, headers = {}) => browse(app, { headers: { User, ...headers } });
  return { app, notes, requests, as };
}

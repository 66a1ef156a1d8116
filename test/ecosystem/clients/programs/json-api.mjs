import { JSONAPISource } from '@orbit/jsonapi';
import { RecordKeyMap, RecordSchema } from '@orbit/records';
import devour from 'devour-client';
import jsona from 'jsona';
import Kitsu from 'kitsu';

/* Four clients of JSON:API, each behind the same steps. It prints what each step gave, or why it was refused. */

const [name, origin] = process.argv.slice(2);
const titles = (articles) => articles.map(({ title }) => title);
const titleAndAuthor = ({ title, authorId }) => [title, authorId];
const titleAndStatus = ({ title, status = null }) => [title, status];

function withKitsu() {
  const api = new Kitsu({ baseURL: origin, axiosOptions: { proxy: false } });
  const list = async (params) => (await api.get('articles', { params })).data;
  const read = async (params) => (await api.get('articles/1', { params })).data;
  return {
    list: async () => titles(await list({})),
    filter: async () => titles(await list({ filter: { status: 'draft' } })),
    sort: async () => titles(await list({ sort: '-title' })),
    page: async () => titles(await list({ page: { number: 2, size: 2 } })),
    fields: async () => titleAndStatus(await read({ fields: { Article: 'title' } })),
    include: async () =>
      (await read({ include: 'comments.author' })).comments.data.map(({ author }) => author.data.name),
    edit: async () =>
      titleAndAuthor((await api.patch('articles', { ...(await read({})), title: 'Porto' })).data),
    async editIncluded() {
      const article = await read({ include: 'author,tags,comments' });
      return (await api.patch('articles', { ...article, author: { data: { type: 'authors', id: '3' } } }))
        .data.author.data.id;
    },
    async create() {
      const related = {
        author: { data: { type: 'authors', id: '2' } },
        tags: { data: [{ type: 'tags', id: '2' }] },
      };
      return (await api.post('articles', { title: 'New', ...related })).data.id;
    },
    remove: async () => void (await api.delete('articles', '2')),
    invalid: () => api.post('articles', { title: '' }).catch(({ errors }) => errors[0].detail),
  };
}

function withDevour() {
  const api = new (devour.default ?? devour)({ apiUrl: origin, logger: false, pluralize: false });
  const [one, many] = ['hasOne', 'hasMany'].map((jsonApi) => (type) => ({ jsonApi, type }));
  const define = (type, fields, options) =>
    api.define(type, fields, { collectionPath: `${type.toLowerCase()}s`, ...options });
  define('Author', { name: '' });
  define('Tag', { name: '' });
  define('Comment', { text: '', author: one('Author') });
  const fields = {
    title: '',
    status: '',
    authorId: 0,
    author: one('Author'),
    tags: many('Tag'),
    comments: many('Comment'),
  };
  define('Article', fields);
  const list = async (params) => (await api.findAll('Article', params)).data;
  const read = async (params) => (await api.find('Article', 1, params)).data;
  return {
    list: async () => titles(await list({})),
    filter: async () => titles(await list({ filter: { status: 'draft' } })),
    sort: async () => titles(await list({ sort: '-title' })),
    page: async () => titles(await list({ page: { number: 2, size: 2 } })),
    fields: async () => titleAndStatus(await read({ fields: { Article: 'title' } })),
    include: async () =>
      (await read({ include: 'comments.author' })).comments.map(({ author }) => author.name),
    edit: async () =>
      titleAndAuthor((await api.update('Article', { ...(await read({})), title: 'Porto' })).data),
    async editIncluded() {
      const article = await read({ include: 'author,tags,comments' });
      return (await api.update('Article', { ...article, author: { id: '3' } }, { include: 'author' })).data
        .author.id;
    },
    create: async () =>
      (await api.create('Article', { title: 'New', author: { id: '2' }, tags: [{ id: '2' }] })).data.id,
    remove: async () => void (await api.destroy('Article', 2)),
    invalid: () => api.create('Article', { title: '' }).catch((errors) => errors.title.detail),
  };
}

/** jsona only converts documents, so the requests are made with fetch. */
function withJsona() {
  const formatter = new (jsona.Jsona ?? jsona)();
  const type = 'application/vnd.api+json';
  const call = async (method, path, stuff) => {
    const body = stuff && JSON.stringify(formatter.serialize({ stuff }));
    const response = await fetch(`${origin}/articles${path}`, {
      method,
      body,
      headers: { Accept: type, 'Content-Type': type },
    });
    const document = response.status === 204 ? undefined : await response.json();
    if (!response.ok) throw document.errors;
    return document && formatter.deserialize(document);
  };
  const get = (path) => call('GET', path);
  return {
    list: async () => titles(await get('')),
    filter: async () => titles(await get('?filter[status]=draft')),
    sort: async () => titles(await get('?sort=-title')),
    page: async () => titles(await get('?page[number]=2&page[size]=2')),
    fields: async () => titleAndStatus(await get('/1?fields[Article]=title')),
    include: async () => (await get('/1?include=comments.author')).comments.map(({ author }) => author.name),
    edit: async () => titleAndAuthor(await call('PATCH', '/1', { ...(await get('/1')), title: 'Porto' })),
    async editIncluded() {
      const article = await get('/1?include=author,tags,comments');
      return (await call('PATCH', '/1', { ...article, author: { type: 'Author', id: '3' } })).author.id;
    },
    async create() {
      const related = { author: { type: 'Author', id: '2' }, tags: [{ type: 'Tag', id: '2' }] };
      return (
        await call('POST', '', {
          type: 'Article',
          title: 'New',
          ...related,
          relationshipNames: ['author', 'tags'],
        })
      ).id;
    },
    remove: () => call('DELETE', '/2'),
    invalid: () => call('POST', '', { type: 'Article', title: '' }).catch(([error]) => error.detail),
  };
}

function withOrbit() {
  const text = { type: 'string' };
  const model = (attributes, relationships) => ({ keys: { remoteId: {} }, attributes, relationships });
  const author = { kind: 'hasOne', type: 'Author' };
  const schema = new RecordSchema({
    models: {
      Author: model({ name: text }),
      Tag: model({ name: text }),
      Comment: model({ text }, { author }),
      Article: model(
        { title: text, status: text, authorId: { type: 'number' } },
        { author, tags: { kind: 'hasMany', type: 'Tag' }, comments: { kind: 'hasMany', type: 'Comment' } },
      ),
    },
  });
  const keyMap = new RecordKeyMap();
  const source = new JSONAPISource({ schema, keyMap, host: origin });
  const identity = (type, remoteId) => {
    const id = keyMap.keyToId(type, 'remoteId', remoteId) ?? schema.generateId(type);
    keyMap.pushRecord({ type, id, keys: { remoteId } });
    return { type, id };
  };
  const remoteId = ({ type, id }) => keyMap.idToKey(type, 'remoteId', id);
  const list = async (refine, options) =>
    (await source.query((q) => refine(q.findRecords('Article')), options)).map(
      ({ attributes }) => attributes.title,
    );
  const read = (options) => source.query((q) => q.findRecord(identity('Article', '1')), options);
  const update = (change) => source.update(change);
  return {
    list: () => list((all) => all),
    filter: () => list((all) => all.filter({ attribute: 'status', value: 'draft' })),
    sort: () => list((all) => all.sort('-title')),
    page: () => list((all) => all, { settings: { params: { page: { number: 2, size: 2 } } } }),
    // A refusal stops a source's queue, so this has a source of its own.
    pageByOffset: () =>
      new JSONAPISource({ schema, keyMap, host: origin })
        .query((q) => q.findRecords('Article').page({ offset: 2, limit: 2 }))
        .catch(({ data }) => data.errors[0].detail),
    async fields() {
      const { attributes } = await read({ settings: { params: { fields: { Article: 'title' } } } });
      return titleAndStatus(attributes);
    },
    async include() {
      const { data, transforms } = await read({ include: ['comments.author'], fullResponse: true });
      const records = transforms.flatMap(({ operations }) => operations).map(({ record }) => record);
      const find = ({ id }) => records.find((record) => record.id === id);
      return data.relationships.comments.data.map(
        (comment) => find(find(comment).relationships.author.data).attributes.name,
      );
    },
    async edit() {
      const article = await read();
      const changed = { ...article, attributes: { ...article.attributes, title: 'Porto' } };
      return titleAndAuthor((await update((t) => t.updateRecord(changed))).attributes);
    },
    async editIncluded() {
      await read({ include: ['author', 'tags', 'comments'] });
      await update((t) =>
        t.replaceRelatedRecord(identity('Article', '1'), 'author', identity('Author', '3')),
      );
      return remoteId((await read()).relationships.author.data);
    },
    async create() {
      const relationships = {
        author: { data: identity('Author', '2') },
        tags: { data: [identity('Tag', '2')] },
      };
      return remoteId(
        await update((t) => t.addRecord({ type: 'Article', attributes: { title: 'New' }, relationships })),
      );
    },
    remove: async () => void (await update((t) => t.removeRecord(identity('Article', '2')))),
    invalid: () =>
      update((t) => t.addRecord({ type: 'Article', attributes: { title: '' } })).catch(
        ({ data }) => data.errors[0].detail,
      ),
  };
}

const steps = {
  kitsu: withKitsu,
  'devour-client': withDevour,
  jsona: withJsona,
  '@orbit/jsonapi': withOrbit,
}[name]();
const results = {};
for (const [step, work] of Object.entries(steps)) {
  results[step] = await work().catch((error) => ({
    refused: error.errors ?? error.data?.errors ?? error.stack ?? error,
  }));
}
console.log(JSON.stringify(results));

import JsonLdParser from '@rdfjs/parser-jsonld';
import rdf from '@zazuko/env';
import Environment from '@zazuko/env/Environment.js';
import create from 'alcaeus';

const [entry, newOrder] = process.argv.slice(2);
const env = new Environment(create(), { parent: rdf });
env.formats.parsers.set('application/ld+json', new JsonLdParser());

const load = async (id) => (await env.hydra.loadResource(id)).representation.root;
const term = (name) => rdf.namedNode(`${entry}docs#${name}`);
const invoke = (resource, method, body) =>
  resource.operations
    .find((one) => one.method === method)
    .invoke(body, { 'Content-Type': 'application/json' });

const home = await load(entry);
const [link] = home.getCollections({ predicate: env.ns.rdf.type, object: term('Order') });
const orders = await load(link.id);

let members = 0;
for (let page = orders; page; page = page.view[0].next && (await load(page.view[0].next.id))) {
  members += page.member.length;
}

const variables = rdf.clownface().blankNode().addOut(term('status'), 'cancelled');
const found = await load(orders.search.expand(variables));

const created = (await invoke(orders, 'POST', newOrder)).representation.root;
const amendment = JSON.stringify({ ...JSON.parse(newOrder), note: 'Changed' });
const amended = (await invoke(created, 'PUT', amendment)).representation.root;
const note = amended.getString(term('note'));
await invoke(created, 'DELETE');
const { response } = await env.hydra.loadResource(created.id);

console.log(
  JSON.stringify({
    collections: home.getCollections().length,
    members,
    cancelled: found.totalItems,
    created: new URL(created.id.value).pathname,
    note,
    status: response.xhr.status,
  }),
);

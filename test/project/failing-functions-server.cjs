const express = require('express');
const { hal, hypermedia, problems, validate } = require('express-hypermedia');
const { z } = require('zod');

const rejects = () => Promise.reject(new Error('down'));
const rejectsLater = () => new Promise((resolve) => setTimeout(resolve, 5)).then(rejects);
const throws = () => {
  throw new Error('down');
};
const text = z.string();
const answer = (req, res) => res.hal({});
const checking = (shape) => validate(z.object(shape));
const withHook = (name) => hypermedia({ formatters: [{ ...hal(), [name]: rejects }] });

const routes = {
  refinement: checking({ a: text.refine(rejects) }),
  transform: checking({ a: text.transform(rejects) }),
  'two-refinements': checking({ a: text.refine(rejectsLater).refine(rejects) }),
  'refinement-then-throw': checking({ a: text.refine(rejects).refine(throws) }),
  'field-then-throw': checking({ a: text.refine(rejects), b: text.refine(throws) }),
  'passed-over-branch': checking({ a: z.union([text.refine(rejects), text]) }),
  baseUrl: hypermedia({ baseUrl: rejects }),
  translate: [hypermedia({ languages: ['de'], translate: rejects }), checking({ c: text })],
  renderBytes: withHook('renderBytes'),
  headers: withHook('headers'),
  source: (req, res) => void res.halStream({}, rejects),
  member: (req, res) => void res.halStream({}, [rejects()]),
};

const app = express().use(hypermedia());
for (const [name, handler] of Object.entries(routes)) app.post(`/${name}`, handler, answer);
app.get('/', (req, res) => setTimeout(() => res.end(), 10));
app.use(problems({ onError() {} }));

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));

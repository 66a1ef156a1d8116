import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './programs';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The contents of a page's code blocks in these languages. */
export const blocksOf = (page, ...languages) => blocksIn(textOf(page), ...languages);

export function blocksIn(text, ...languages) {
  return [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)]
    .filter(([, language]) => languages.includes(language))
    .map(([, , code]) => code);
}

/** An `http` block: a request, then the response that it gets, each with a body or none. */
export function parseExchange(block) {
  const [request, response] = block.split(/^(?=HTTP\/1\.1 )/m).map((message) => {
    const [head, ...body] = message.trim().split('\n\n');
    const [start, ...lines] = head.split('\n');
    return {
      start: start.split(' '),
      headers: Object.fromEntries(lines.map((line) => line.split(/: (.*)/, 2))),
      body: body.join('\n\n') || undefined,
    };
  });
  return {
    request: {
      method: request.start[0],
      path: request.start[1],
      headers: { Host: 'localhost:3000', ...request.headers },
      body: /^multipart/.test(request.headers['Content-Type'])
        ? request.body.replaceAll('\n', '\r\n')
        : request.body,
    },
    expected: {
      status: Number(response.start[1]),
      headers: Object.fromEntries(
        Object.entries(response.headers).map(([name, value]) => [name.toLowerCase(), value]),
      ),
      body: response.body,
    },
  };
}

export function expectResponse(actual, { status, headers, body }) {
  expect({ status: actual.status, headers: actual.headers }).toMatchObject({ status, headers });
  if (actual.body === undefined) expect(actual.text.replaceAll('\r\n', '\n').trim()).toBe(body ?? '');
  else expect(actual.body).toEqual(JSON.parse(body));
}

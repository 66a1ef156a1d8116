import { wantsEmbedded } from 'express-hypermedia';
import { get, serving } from '../support/app';

const app = serving(
  (req, res) => res.json(['customer', 'lines', 'ex:w'].filter((rel) => wantsEmbedded(req, rel))),
  {
    curies: { ex: 'https://ex.example/{rel}' },
  },
);

test.each([
  ['', {}, [], undefined],
  ['?embed=customers', {}, [], undefined],
  ['?embed=customer,lines', {}, ['customer', 'lines'], undefined],
  ['?embed=lines&embed=ex%3Aw', {}, ['lines', 'ex:w'], undefined],
  ['', { Prefer: 'transclude=customer' }, ['customer'], 'transclude=customer'],
  [
    '?embed=customer',
    { Prefer: 'wait=1, Transclude = "lines customer other"; x=1' },
    ['customer', 'lines'],
    'transclude="customer lines"',
  ],
  ['', { Prefer: 'transclude=ex:w' }, ['ex:w'], 'transclude="ex:w"'],
  ['', { Prefer: 'transclude=https://ex.example/w' }, ['ex:w'], 'transclude="https://ex.example/w"'],
  ['', { Prefer: 'transclude=lines, transclude=customer' }, ['lines'], 'transclude=lines'],
  ['', { Prefer: 'other="transclude=lines"' }, [], undefined],
  ['', { 'Prefer-Push': 'customer, "lines"' }, ['customer', 'lines'], undefined],
])('/x%s with %j wants %j', async (query, headers, rels, applied) => {
  const response = await get(app, `/x${query}`).set(headers).expect('Vary', 'Prefer, Prefer-Push');
  expect([response.body, response.headers['preference-applied']]).toEqual([rels, applied]);
});

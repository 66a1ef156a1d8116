import { request as octokit } from '@octokit/request';
import axios from 'axios';
import express from 'express';
import createError from 'http-errors';
import { ForbiddenException, HttpException } from '@nestjs/common';
import Stripe from 'stripe';
import supertest from 'supertest';
import { get, listen, PROBLEM, serving } from '../../support/app';

const failing = (call) =>
  serving((req, res, next) =>
    Promise.resolve()
      .then(call)
      .then(() => res.end(), next),
  );
const throwing = (error) => serving((req, res, next) => next(error));

async function expectBareFailure(app) {
  const { body, headers } = await get(app).expect(500).expect('Content-Type', PROBLEM);
  expect(body).toEqual({ title: 'Internal Server Error', status: 500 });
  expect(JSON.stringify(headers)).not.toContain('theirs');
  expect(app.errors).toHaveLength(1);
}

describe("another server's answer is not passed on", () => {
  let mock;
  let calls = 0;
  beforeAll(async () => {
    mock = await listen((req, res) => {
      calls++;
      // With no Date, only the error's own shape gives it away.
      res.sendDate = false;
      res.writeHead(401, {
        'Content-Type': 'application/json',
        'Set-Cookie': 'session=theirs',
        'Access-Control-Allow-Origin': 'https://theirs.test',
      });
      res.write('{"message":"Bad key","error":{"type":"invalid_request_error",');
      res.end('"message":"Bad key"}}');
    });
  });
  afterAll(() => mock.close());

  const viaAxios = () => axios.get(mock.origin, { proxy: false });
  const viaStripe = () => {
    const { hostname: host, port } = new URL(mock.origin);
    const options = { host, port, protocol: 'http', telemetry: false, maxNetworkRetries: 0 };
    return new Stripe('sk_test_mock', options).customers.list();
  };
  const rethrow = (change) => (error) => Promise.reject(change(error));

  test.each([
    ['axios', viaAxios],
    ["Stripe's client", viaStripe],
    ['Octokit', () => octokit('GET /user', { baseUrl: mock.origin })],
    ['a thrown Response of fetch', () => fetch(mock.origin).then((response) => Promise.reject(response))],
    ['axios and http-errors', () => viaAxios().catch(rethrow(createError))],
    ["Stripe's client and http-errors", () => viaStripe().catch(rethrow(createError))],
  ])('through %s', async (_, call) => {
    const before = calls;
    await expectBareFailure(failing(call));
    expect(calls).toBe(before + 1);
  });

  test.each([
    ['undici', { statusCode: 401, code: 'UND_ERR_RESPONSE', headers: { 'x-a': 'theirs' }, body: '' }],
    ['AWS SDK 2', { statusCode: 403, code: 'AccessDenied', requestId: 'r', retryable: false }],
    ['AWS SDK 3', { statusCode: 403, $metadata: { httpStatusCode: 403 } }],
    ['gaxios', { status: 403, config: {}, response: { status: 403, data: {} } }],
    ['superagent', { status: 401, response: { status: 401, headers: { 'x-a': 'theirs' } } }],
    ['request-promise', { statusCode: 404, response: { statusCode: 404 } }],
    ['OpenAI', { status: 429, headers: new Headers(), error: {} }],
    ['Twilio', { status: 400, code: 21211, moreInfo: 'theirs' }],
    [
      'an unknown client',
      { status: 503, headers: { date: 'Thu, 31 Jan 2030 12:00:00 GMT', 'x-a': 'theirs' } },
    ],
  ])('from an error in the shape of %s', async (_, members) => {
    await expectBareFailure(throwing(Object.assign(new Error('Bad key'), members)));
  });

  test('an error of ours may have theirs as its cause', async () => {
    const app = failing(() =>
      viaAxios().catch(rethrow((cause) => createError(404, 'No such card', { cause }))),
    );
    expect((await get(app).expect(404)).body.detail).toBe('No such card');
  });
});

describe("the application's own errors keep their status", () => {
  test.each([
    ['a plain one', Object.assign(new Error('No'), { status: 403 })],
    [
      'one with details',
      Object.assign(new Error('No'), { status: 403, code: 'E', requestId: 'r', body: {} }),
    ],
    ['http-errors', createError(403, 'No', { headers: {}, body: {}, response: { status: 1 } })],
    ['http-errors around a plain one', createError(403, new Error('No'))],
    ['NestJS', new ForbiddenException('No')],
    ['NestJS with a body', new HttpException({ status: 403, message: 'No' }, 403)],
  ])('%s', async (_, error) => {
    const app = throwing(error);
    expect([(await get(app).expect(403)).body.detail, app.errors]).toEqual(['No', []]);
  });

  test("a body parser's", async () => {
    const app = serving([express.json({ limit: 9 })]);
    await supertest(app).post('/x').type('json').send('{').expect(400);
    await supertest(app).post('/x').type('json').send('[1,2,3,4,5]').expect(413);
  });
});

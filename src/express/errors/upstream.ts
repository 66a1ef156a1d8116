import { isRecord, type Members } from '../../values/json';

/** Members that, together, only the error of an HTTP client has. */
const CLIENT_MEMBERS = [
  ['isAxiosError'],
  ['raw', 'rawType'], // Stripe
  ['$metadata'], // AWS SDK 3
  ['retryable', 'requestId'], // AWS SDK 2
  ['headers', 'body'], // undici, Elasticsearch
  ['headers', 'error'], // OpenAI, Anthropic
  ['statusText', 'url'], // fetch's Response, and generated clients
  ['statusText', 'errorDetails'], // Google's generative AI
  ['moreInfo', 'code'], // Twilio
];

/**
 * Whether an error's status and headers are those that another server gave to us, and so not meant for our
 * client. Such errors name them just as http-errors does, so what tells them apart is the rest of the answer.
 */
export function isUpstreamError(error: Members): boolean {
  // http-errors puts `expose` on the prototype of what it creates, and on the error itself when given one.
  if ('expose' in error && !Object.hasOwn(error, 'expose')) return false;
  return (
    hasResponse(error) ||
    wereReceived(error.headers) ||
    CLIENT_MEMBERS.some((names) => names.every((name) => name in error))
  );
}

/** As in axios, got, ky, superagent, Octokit, and the clients of Google and Azure. */
function hasResponse({ response, getResponse }: Members): boolean {
  // In NestJS's exceptions, `response` is the body to send.
  if (!isRecord(response) || typeof getResponse === 'function') return false;
  return 'headers' in response || 'status' in response || 'statusCode' in response;
}

/** Servers date their answers, and clients give header names in lower case. */
function wereReceived(headers: unknown): boolean {
  return isRecord(headers) && (headers instanceof Headers ? headers.has('date') : 'date' in headers);
}

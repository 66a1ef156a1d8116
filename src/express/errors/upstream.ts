import { isRecord, type Members } from '../../values/json';

/** Each entry lists members that, together, mark an error as one from an HTTP client library. */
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
 * Whether an error carries the status and headers of another server's answer, which our client must not get.
 * HTTP clients name those members as http-errors does, so their other members have to tell them apart.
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

/** Whether the error holds a response, as those of axios, got, ky, superagent, Octokit, Google and Azure do. */
function hasResponse({ response, getResponse }: Members): boolean {
  // In NestJS's exceptions, `response` is the body to send.
  if (!isRecord(response) || typeof getResponse === 'function') return false;
  return 'headers' in response || 'status' in response || 'statusCode' in response;
}

/** Whether the headers came from another server. Those have a `date`, which clients give in lower case. */
function wereReceived(headers: unknown): boolean {
  return isRecord(headers) && (headers instanceof Headers ? headers.has('date') : 'date' in headers);
}

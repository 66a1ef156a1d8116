import type { Response } from 'express';

/**
 * Keeps an answer that depends on the caller out of shared caches, unless the application has a policy of its own.
 * A browser may still store it, and asks whether it has changed before each use.
 */
export function keepPrivate(res: Response): void {
  if (res.headersSent || res.hasHeader('cache-control') || res.hasHeader('expires')) return;
  res.setHeader('Cache-Control', 'private, no-cache');
}

export function keepPrivateIfSignedIn(res: Response): void {
  const { authorization, cookie } = res.req.headers;
  if (authorization !== undefined || cookie !== undefined) keepPrivate(res);
}

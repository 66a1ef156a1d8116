import type { Request } from 'express';
import { MultipartReader, type MultipartLimits } from '../../http/multipart';
import type { MediaType } from '../../http/syntax';
import { wordedProblem } from '../../model/worded-problem';
import { phrase } from '../../words/phrase';
import { receive } from './receive';

export interface UploadLimits extends MultipartLimits {
  /** Bytes of the whole body. */
  readonly body: number;
}

/** The state in a multipart body, read as it arrives, or from the bytes that an earlier parser left. */
export async function receiveMultipart(
  req: Request,
  { parameters }: MediaType,
  limits: UploadLimits,
  bytes?: Buffer,
): Promise<Record<string, unknown>> {
  const boundary = parameters.get('boundary');
  // RFC 2046 allows 70 characters. Some clients use more, and busboy takes about three times that.
  if (!boundary || !/^[ !#-[\]-~]{1,200}$/.test(boundary)) {
    const detail = phrase(
      'The body cannot be read. Its Content-Type names no boundary. Let your client set that header.',
    );
    throw wordedProblem({ status: 400, detail });
  }
  const reader = new MultipartReader(boundary, limits);
  if (bytes) reader.write(bytes);
  else await receive(req, limits.body, (chunk) => reader.write(chunk));
  return reader.end();
}

import { Problem } from '../../model/problem';

/** The answer to a request whose body is not the document that its Content-Type promises. */
export function notADocument(format: string, expected: string): Problem {
  const detail = `The body is not a ${format} document. Send ${expected}, or plain state as application/json.`;
  return new Problem({ status: 400, detail });
}

export const MULTIPART = 'multipart/form-data; boundary=XX';

/** A body from parts that are each a Content-Disposition's parameters, the content, and any further header. */
export function multipartOf(...parts) {
  return Buffer.concat([
    ...parts.flatMap(([parameters, content, header]) => [
      Buffer.from(
        `--XX\r\nContent-Disposition: form-data; ${parameters}\r\n${header ? `${header}\r\n` : ''}\r\n`,
      ),
      Buffer.from(content),
      Buffer.from('\r\n'),
    ]),
    Buffer.from('--XX--\r\n'),
  ]);
}

/** Input with each file replaced by what it holds, so that it can be sent as JSON and compared. */
export async function withFilesRead(value) {
  if (value instanceof File) {
    return {
      name: value.name,
      type: value.type,
      hex: Buffer.from(await value.arrayBuffer()).toString('hex'),
    };
  }
  if (typeof value !== 'object' || value === null) return value;
  const entries = await Promise.all(
    Object.entries(value).map(async ([key, one]) => [key, await withFilesRead(one)]),
  );
  return Array.isArray(value) ? entries.map(([, one]) => one) : Object.fromEntries(entries);
}

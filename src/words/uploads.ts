/** Why a multipart body is refused. */
export const UPLOAD_MESSAGES = [
  'The body has more than {max} files.',
  'The body has more than {max} parts.',
  'The text in the body is larger than the limit of {max} bytes.',
  'The body cannot be read. Its Content-Type names no boundary. Let your client set that header.',
  'The body cannot be read. It ends before its closing boundary.',
  'The body cannot be read. One of its parts has no name.',
  'The body cannot be read. The part {name} is not valid text. Send UTF-8, or name its charset.',
  'The body cannot be read. The part {name} has the Content-Transfer-Encoding {encoding}. Send its bytes as they are.',
] as const;

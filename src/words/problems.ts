/** The `detail` of the problems that the library raises itself. */
export const PROBLEM_MESSAGES = [
  // Routes and formats.
  'There is nothing to {method} at {path}.',
  'There is nothing at {path}.',
  'There is no {type} {id}.',
  '{method} is not allowed at {path}.',
  'This resource is available as {types}.',
  'This collection has more than {max} members, which is too many for {type}.',
  'There is no page {page}.',
  'There is no page {page}: the last is {last}.',
  'There is no page at offset {offset}.',
  'There is no page at offset {offset}: the last is at {last}.',

  // Permissions and preconditions.
  'You are not permitted to use the form {name}.',
  'You are not permitted to set {name}.',
  "The resource's present state does not allow the form {name}.",
  'The resource has changed since you fetched it. Fetch it again.',
  'The resource does not exist.',
  'The resource exists already.',
  'The resource has a version that If-None-Match names.',
  'Send If-Match with the ETag that you got with this resource.',
  'Send If-None-Match: * to create this resource.',

  // A body's size, type and encoding.
  'The body is larger than the limit of {max} bytes.',
  'The charset {charset} is not supported. Send UTF-8.',
  'The Content-Encoding {encoding} is not supported. Send gzip, deflate or none.',
  '{cause} Send application/json, or another of the available types.',
  '{cause} Send application/json (with curl, use --json in place of -d), or another of the available types.',
  'The Content-Type {type} is not accepted.',
  'The body has no Content-Type.',
  'The body is JSON, but it is labelled as a form.',

  // Input that cannot be read, and the reasons.
  'The body cannot be read. {reason}',
  'The query cannot be read. {reason}',
  'The document cannot be read. {reason}',
  'It is not valid JSON.',
  'It is not valid JSON: {fault}.',
  'It is not valid {encoding}.',
  'It is not valid {charset}. Send UTF-8, or name its charset in Content-Type.',
  'It is nested more than {max} levels deep.',
  'It has a name of more than {max} characters.',
  'The name "__proto__" is not allowed.',
  'The number {number} would lose digits. Send it as a string.',
  'The request ended before all of it was read.',

  // Documents in a hypermedia format.
  'The body is not a Siren document. Send the state in "properties", or plain state as application/json.',
  'The body is not a single-node JSON-LD document. Send one compacted node, or plain state as application/json.',
  'The body is not a JSON:API document. Send one resource object in "data", with its state in "attributes", or plain state as application/json.',
  'The body is not a Collection+JSON document. Send {example}, or plain state as application/json.',
  '"relationships" must be an object.',
  'The name {name} is both an attribute and a relationship. Send one of them.',
  'The relationship {name} needs "data": null, {example} or a list of those.',
  'Every entry of "data" needs a "name".',
  'The name {name} stands for something empty, but has a value. Name an item as in "tags[0]".',
  'The entry {name} repeats, contradicts or skips an earlier one.',
  'The name {name} is not a path such as "lines[0].sku".',
  'A name is nested more than {max} levels deep.',
] as const;

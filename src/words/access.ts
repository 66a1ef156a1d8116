/** What a router says of relations, and of the refusals of a store. */
export const ACCESS_MESSAGES = [
  '{field} refers to something that does not exist',
  'Embedding {rel} would give more than {max} resources. Follow its link, or ask for a smaller page',
  '{field} is part of the address, and cannot be changed',
  'You would have no access to the resource after this change.',
  'Other resources refer to this one, so it cannot be deleted.',
  '{field} has a value that is taken',
  '{field} has a value that the database cannot hold',
  '{field} does not belong to this list and order. Start again from the first page',

  // Relations that are set by a link, and the rules of a protocol.
  '{field} and {name} disagree. Change only one of them',
  '{field} cannot be set by a link. Send {name}',
  '{field} must refer to one resource, not several',
  '{field} must refer to the type {type}, not {value}',
  '{field} is no relationship of this resource',
  '{field} cannot be changed with this form',
  'The document has the type {value}, but this address is for {type}.',
  'The document has the id {value}, but this address is for {id}.',
  'The server gives a new resource its id. Leave the id out.',
  'A resource object needs "type", and in a PATCH also "id". Both are strings.',
  '{type} does not take the parameter {parameter}.',
  '{field} is not a known parameter. This request takes none',
] as const;

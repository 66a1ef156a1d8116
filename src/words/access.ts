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
] as const;

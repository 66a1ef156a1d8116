import { listOf, object, STRING, titled } from '../../formats/shared/schemas/building';

const FIELD_ERROR = object({
  pointer: titled(STRING, 'The field, as a JSON Pointer in a URI fragment, such as #/address/city'),
  detail: STRING,
});

/** One schema for every status, so that a typed client can read `errors` without narrowing first. */
export const PROBLEM_DETAILS = {
  description: 'Problem details, as RFC 9457 defines them.',
  ...object(
    { title: STRING, status: { type: 'integer', minimum: 400, maximum: 599 } },
    {
      detail: STRING,
      type: STRING,
      instance: STRING,
      errors: titled(listOf(FIELD_ERROR), 'What is wrong with each field or parameter'),
      available: titled(listOf(STRING), 'The media types to choose from'),
    },
  ),
  additionalProperties: true,
};

/** Node's phrase for a status changes between its versions, so the title is the response's own description. */
export function exampleProblem(status: number, title: string): object {
  if (status !== 422) return { title, status };
  const detail = 'name is required';
  return { title, status, detail, errors: [{ pointer: '#/name', detail }] };
}

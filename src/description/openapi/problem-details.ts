import { listOf, object, STRING, titled } from '../../formats/shared/schemas/building';
import type { JsonSchema } from '../../schema/schema';
import { phrase, type Translate } from '../../words/phrase';

const POINTER = phrase('The field, as a JSON Pointer in a URI fragment, such as #/address/city');

/** One schema for every status, so that a typed client can read `errors` without narrowing first. */
export function problemDetails(translate: Translate): JsonSchema {
  const fieldError = object({ pointer: titled(STRING, POINTER.in(translate)), detail: STRING });
  return {
    description: phrase('Problem details, as RFC 9457 defines them.').in(translate),
    ...object(
      { title: STRING, status: { type: 'integer', minimum: 400, maximum: 599 } },
      {
        detail: STRING,
        type: STRING,
        instance: STRING,
        errors: titled(
          listOf(fieldError),
          phrase('What is wrong with each field or parameter').in(translate),
        ),
        available: titled(listOf(STRING), phrase('The media types to choose from').in(translate)),
      },
    ),
    additionalProperties: true,
  };
}

/** An example problem. The caller gives the title, because Node's reason phrases change between its versions. */
export function exampleProblem(status: number, title: string, translate: Translate): object {
  if (status !== 422) return { title, status };
  const detail = phrase('{field} is required', { field: 'name' }).in(translate);
  return { title, status, detail, errors: [{ pointer: '#/name', detail }] };
}

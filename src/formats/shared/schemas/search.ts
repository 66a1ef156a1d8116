import type { FullApiDescription } from '../../../model/api';
import { componentName, mayBe, nodesOf } from '../../../schema/components/reference';
import type { JsonSchema } from '../../../schema/schema';
import { memoByObject } from '../../../values/memo';

/**
 * Gives a function that tells whether a schema, or any that it holds or refers to, passes a test. The API's
 * named schemas are searched once, however many types share them.
 */
export function searchFor(
  test: (schema: JsonSchema, api: FullApiDescription) => boolean,
): (schema: JsonSchema, api: FullApiDescription) => boolean {
  const passingNames = memoByObject((api: FullApiDescription) => {
    const passing = new Set<string>();
    const referrers = new Map<string, string[]>();
    for (const [name, schema] of Object.entries(api.schemas)) {
      for (const node of nodesOf(schema)) {
        if (test(node, api)) passing.add(name);
        const target = componentName(node);
        if (target !== undefined && !referrers.get(target)?.push(name)) referrers.set(target, [name]);
      }
    }
    for (const name of passing) for (const referrer of referrers.get(name) ?? []) passing.add(referrer);
    return passing;
  });
  const verdicts = memoByObject((api: FullApiDescription) =>
    memoByObject((schema: JsonSchema) =>
      nodesOf(schema).some((node) => test(node, api) || passingNames(api).has(componentName(node) ?? '')),
    ),
  );
  return (schema, api) => verdicts(api)(schema);
}

export const isScalar = (schema: JsonSchema, { schemas }: FullApiDescription): boolean =>
  !mayBe('array', schema, schemas) && !mayBe('object', schema, schemas);

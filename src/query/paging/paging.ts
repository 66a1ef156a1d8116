import { PAGE_FAMILY, PAGING_NAMES } from '../../model/paging-names';
import type { CompiledCollection } from '../../resources/compiled-definition';
import { toPaging, type Paging } from '../../resources/paging/options';
import { pageOf, sliceOf } from '../../resources/paging/page';
import { fieldMessage } from '../../schema/check/validation-error';
import { shapeOf } from '../../schema/shape/shape';
import { requestHref } from '../../urls/hrefs';
import { phrase } from '../../words/phrase';
import { badParameter, type Pair, type ParameterKind, type Variable } from '../parameter';

const POSITIONS = {
  page: phrase('The number of the page'),
  offset: phrase('How many members to skip'),
  cursor: phrase('Where to go on, as the link to the next or the previous page has it'),
};

const FAMILY_LIMITS: readonly string[] = [PAGE_FAMILY.size, PAGE_FAMILY.limit];
const USUAL_NAMES: readonly string[] = Object.values(PAGING_NAMES);

/** `?page=2&limit=50`, or the same by offset or by cursor, and JSON:API's `page[number]` and its kin. */
export const pagingParameters: ParameterKind = ({ collection, dialect, isDeclared }) => {
  if (!collection) return undefined;
  const paging = withDeclaredLimit(collection);
  const { by, positionParam, limitParam } = paging;
  const hasFamily = dialect.hasPageFamily && !isDeclared(PAGING_NAMES.page);
  return {
    // The ways of paging that the collection lacks are claimed too, to be refused with a hint.
    claims: (name) =>
      name === positionParam ||
      name === limitParam ||
      (hasFamily && name.startsWith(`${PAGING_NAMES.page}[`)) ||
      (dialect.isStrict && USUAL_NAMES.includes(name)),

    read(given, { url, omitQuery }) {
      const read = by === 'cursor' ? sliceOf : pageOf;
      const sent = given.filter(([name, value]) => value && !omitQuery.includes(name));
      return { page: read(requestHref(url, omitQuery), asSpelled(paging, sent)) };
    },

    describe: () => describe(paging),
  };
};

/** A `query` that declares the limit with a default has said how large a page is, unless `paging` says so too. */
function withDeclaredLimit({ spec, paging }: CompiledCollection): Paging {
  const declared = spec.query && shapeOf(spec.query).properties.get(paging.limitParam)?.default;
  const defaultLimit = typeof declared === 'number' || typeof declared === 'string' ? Number(declared) : 0;
  if (!Number.isSafeInteger(defaultLimit) || defaultLimit < 1 || spec.paging?.defaultLimit) return paging;
  return toPaging({ by: 'page', ...spec.paging, defaultLimit });
}

/** The paging under the names that this client uses, which the links to other pages then have too. */
function asSpelled(paging: Paging, given: readonly Pair[]): Paging {
  const { by, positionParam, limitParam } = paging;
  if (given.every(([name]) => name === positionParam || name === limitParam)) return paging;
  let position: string | undefined;
  let limit: string | undefined;
  for (const [name] of given) {
    if (name === positionParam || name === PAGE_FAMILY[by]) position = theOnly(name, position);
    else if (name === limitParam || FAMILY_LIMITS.includes(name)) limit = theOnly(name, limit);
    else throw otherWay(name, paging);
  }
  const familyLimit = by === 'offset' ? PAGE_FAMILY.limit : PAGE_FAMILY.size;
  return { ...paging, positionParam: position ?? PAGE_FAMILY[by], limitParam: limit ?? familyLimit };
}

function theOnly(name: string, earlier: string | undefined): string {
  if (earlier === undefined || earlier === name) return name;
  throw badParameter(
    name,
    fieldMessage('{field} means the same as {name}. Give one of them', { name: earlier }),
  );
}

function otherWay(name: string, { by, positionParam, limitParam }: Paging) {
  const [position, limit] = name.includes('[')
    ? [PAGE_FAMILY[by], by === 'offset' ? PAGE_FAMILY.limit : PAGE_FAMILY.size]
    : [positionParam, limitParam];
  const message = '{field} is not how this collection is paged. Use {position} and {limit}';
  return badParameter(name, fieldMessage(message, { position, limit }));
}

function describe({ by, positionParam, start, limitParam, defaultLimit, maxLimit }: Paging): Variable[] {
  return [
    {
      name: positionParam,
      description: POSITIONS[by],
      schema: by === 'cursor' ? { type: 'string' } : { type: 'integer', minimum: start, default: start },
    },
    {
      name: limitParam,
      description: phrase('The most members that a page may have'),
      schema: { type: 'integer', minimum: 1, maximum: maxLimit, default: defaultLimit },
    },
  ];
}

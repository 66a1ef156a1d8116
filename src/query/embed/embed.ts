import { toMemberName } from '../../formats/json-api/names';
import type { CompiledDefinition, Embed } from '../../resources/compiled-definition';
import { isHiddenEmbed } from '../../resources/represent';
import { fieldMessage } from '../../schema/check/validation-error';
import { queryPairs } from '../../urls/query';
import { show } from '../../values/usage-error';
import { phrase } from '../../words/phrase';
import {
  badParameter,
  itemsOf,
  withoutIndex,
  type Caller,
  type ParameterKind,
  type QueryRequest,
} from '../parameter';

export const EMBED = 'embed';
/** The second is JSON:API's. */
export const EMBED_NAMES = [EMBED, 'include'];

const MAX_LEVELS = 3;
/** The paths multiply with each level, so a level that would make a list longer than this is not listed. */
const MAX_LISTED_PATHS = 200;

/** The embeds that can be asked for at one level, and the definition that has them. */
interface Level {
  readonly definition: CompiledDefinition;
  readonly embeds: readonly Embed[];
}

/** `?embed=assignee,comments.author`, or `?include=`: the rels that the client wants embedded. */
export const embedParameter: ParameterKind = ({ definition, operation, collection, dialect, isDeclared }) => {
  const { embeds } = dialect.embedsExactly ? (collection?.view ?? definition.main) : definition;
  const names = EMBED_NAMES.filter((name) => !isDeclared(name));
  return {
    claims: (name) => names.includes(withoutIndex(name)),

    read(given, request) {
      const embed = new Set<string>();
      for (const { rel } of definition.embeds) if (request.wantsEmbedded(rel)) embed.add(rel);
      for (const [name, text] of given) {
        for (const path of itemsOf(text)) {
          const rels = resolve(path, { embeds }, request, MAX_LEVELS);
          if (!rels) throw unknownEmbed(withoutIndex(name), path, { definition, embeds }, request);
          rels.forEach((_, level) => embed.add(rels.slice(0, level + 1).join('.')));
        }
      }
      return { embed };
    },

    describe(caller) {
      const paths =
        operation.form || isDeclared(EMBED) ? [] : pathsOf(collection?.view ?? definition.main, caller);
      if (!paths.length) return [];
      const description = phrase('The rels whose resources are to be included');
      return [
        { name: EMBED, description, schema: { type: 'array', items: { type: 'string', enum: paths } } },
      ];
    },
  };
};

/** The names in a URL's `embed` parameter. */
export function embedsInQuery(url: string): string[] {
  if (!url.includes(EMBED) && !url.includes('%')) return [];
  return queryPairs(url).flatMap(([name, text]) => (withoutIndex(name) === EMBED ? itemsOf(text) : []));
}

const spellingsOf = ({ rel }: Embed, request: QueryRequest) => [
  ...request.namesOfRel(rel),
  toMemberName(rel),
];

/** The rels along a path. A rel may have dots of its own, as a URI does, so the path cannot just be split. */
function resolve(
  path: string,
  { embeds }: Pick<Level, 'embeds'>,
  request: QueryRequest,
  levels: number,
): string[] | undefined {
  const whole =
    embeds.find(({ rel }) => rel === path) ?? embeds.find((one) => spellingsOf(one, request).includes(path));
  if (whole) return [whole.rel];
  for (const { embed, rest } of levels > 1 ? startsOf(path, embeds, request) : []) {
    const below = resolve(rest, embed.view, request, levels - 1);
    if (below) return [embed.rel, ...below];
  }
  return undefined;
}

/** The embeds that a path may start with, each with what follows its dot. */
function startsOf(path: string, embeds: readonly Embed[], request: QueryRequest) {
  return embeds.flatMap((embed) =>
    spellingsOf(embed, request)
      .filter((name) => path.startsWith(`${name}.`))
      .map((name) => ({ embed, rest: path.slice(name.length + 1) })),
  );
}

/** The problem offers the rels at the level where the path goes wrong. */
function unknownEmbed(name: string, path: string, top: Level, request: QueryRequest) {
  const value = show(path);
  let level = top;
  let [prefix, rest] = ['', path];
  for (let depth = 1; ; depth++) {
    const [start] = startsOf(rest, offered(level, request), request);
    if (!start?.embed.view.embeds.length) break;
    if (depth === MAX_LEVELS) {
      const message = '{field} must be nested at most {max} levels deep, not as {value}';
      return badParameter(name, fieldMessage(message, { max: MAX_LEVELS, value }));
    }
    [level, prefix, rest] = [start.embed.view, `${prefix}${start.embed.rel}.`, start.rest];
  }
  const choices = offered(level, request)
    .map(({ rel }) => prefix + rel)
    .join(', ');
  return badParameter(
    name,
    choices
      ? fieldMessage('{field} must be among {choices}, not {value}', { choices, value })
      : fieldMessage('{field} is {value}, but nothing can be embedded here', { value }),
  );
}

/** The embeds that this caller may be told of: not those whose key is a field that they may not read. */
function offered({ definition, embeds }: Level, caller: Caller): readonly Embed[] {
  const hidden = caller.unreadable(definition);
  return embeds.filter((embed) => !isHiddenEmbed(embed, hidden));
}

function pathsOf(top: Level, caller: Caller): string[] {
  const paths: string[] = [];
  let ends = offered(top, caller).map((embed) => ({ embed, path: embed.rel }));
  for (let depth = 1; depth === 1 || paths.length + ends.length <= MAX_LISTED_PATHS; depth++) {
    paths.push(...ends.map(({ path }) => path));
    if (depth === MAX_LEVELS) break;
    ends = ends.flatMap(({ embed: { view }, path }) =>
      offered(view, caller).map((embed) => ({ embed, path: `${path}.${embed.rel}` })),
    );
  }
  return paths;
}

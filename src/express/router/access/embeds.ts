import { invalid } from '../../../model/invalid';
import type { Embed, View } from '../../../resources/compiled-definition';
import { isHiddenEmbed } from '../../../resources/represent';
import { propertyIn, relatedRowsIn, type RelatedRows, type RowContext } from '../../../resources/rows';
import type { StoredRelation } from '../../../resources/stored-relation';
import { isList, toList } from '../../../values/json';
import type { Steps } from '../../../values/steps';
import { at, explained } from '../../../values/usage-error';
import { phrase } from '../../../words/phrase';
import type { Exchange } from '../exchange';
import type { Router } from '../router';
import { rememberRows, type FindOptions } from './find';
import { overlapping, type Fetch } from './overlap';
import { findRelated, type Match } from './related';

/** The most rows that the embeds of one answer may have. */
const MAX_ROWS = 10_000;

/** The rows of one level of an answer, each with the number of places in which it stands. */
type Level = ReadonlyMap<RowContext, number>;

/** `loaded`: the router's `load` would give these rows. `listed`: it might not. `written`: a handler has changed them. */
export type Origin = 'loaded' | 'listed' | 'written';

/** Loads the embeds that a client asked for, one level at a time, and notes them in each row's `embeds`. */
export class EmbedLoader {
  #count = 0;

  constructor(private readonly exchange: Exchange) {}

  /** `asked` has names such as `comments` and `comments.author`. */
  *load(
    router: Router,
    view: View,
    rows: readonly RowContext[],
    asked: ReadonlySet<string>,
    origin: Origin,
  ): Steps<void> {
    yield* this.#loadLevel(router, view, new Map(rows.map((row) => [row, 1])), asked, origin, '');
  }

  *#loadLevel(
    router: Router,
    view: View,
    level: Level,
    asked: ReadonlySet<string>,
    origin: Origin,
    prefix: string,
  ): Steps<void> {
    const fetches: Fetch[] = [];
    const loaded: { embed: Embed; nested: ReadonlySet<string>; hasBrought: boolean }[] = [];
    for (const embed of view.embeds) {
      const { rel, relation } = embed;
      if (!relation || (!asked.has(rel) && origin !== 'written')) continue;
      const related = router.related(embed);
      const nested = new Set(
        [...asked].flatMap((name) => (name.startsWith(`${rel}.`) ? name.slice(rel.length + 1) : [])),
      );
      // What a row brought with it before a write may no longer be what it refers to.
      const mustReload =
        origin === 'written' && (relation.isAddressable || related.rows.findAll !== undefined);
      const lacking: RowContext[] = [];
      let hasBrought = false;
      for (const row of level.keys()) {
        if (isHiddenEmbed(embed, view.definition.access?.unreadable(row, row.context))) continue;
        const brought = explained('resourceRouter', 'the row', () =>
          at(['embedded', rel], () => relatedRowsIn(row, embed)),
        );
        if (brought && !mustReload) {
          hasBrought = true;
          setEmbed(row, rel, brought);
        } else if (brought || asked.has(rel)) {
          lacking.push(row);
        }
      }
      if (origin === 'loaded' && livesUnder(related, router)) rememberRows(this.exchange, router, lacking);
      const fresh = origin === 'written';
      fetches.push((onQuery) =>
        this.#fetch(router, embed, relation, lacking, { embed: nested, fresh, onQuery }, prefix + rel),
      );
      loaded.push({ embed, nested, hasBrought });
    }
    yield* overlapping(fetches);
    for (const { embed, nested, hasBrought } of loaded) {
      const name = prefix + embed.rel;
      const below = this.#levelBelow(level, embed.rel, name);
      if (!nested.size) continue;
      yield* this.#loadLevel(
        router.related(embed),
        embed.view,
        below,
        nested,
        hasBrought ? 'listed' : 'loaded',
        `${name}.`,
      );
    }
  }

  *#fetch(
    router: Router,
    embed: Embed,
    relation: StoredRelation,
    rows: readonly RowContext[],
    options: Omit<FindOptions, 'limit'>,
    name: string,
  ): Steps<void> {
    const stored = rows.map((row) => propertyIn(row, relation.property));
    const matches: Match[] = [];
    rows.forEach((row, index) => {
      for (const value of toList(stored[index] ?? [])) matches.push({ row, value });
    });
    if (relation.kind === 'key' && matches.length > MAX_ROWS) throw tooMany(name);
    const found = yield* findRelated(this.exchange, router, embed, relation, matches, {
      limit: { max: MAX_ROWS, refuse: () => tooMany(name) },
      ...options,
    });
    // The rows that the request remembers are copied, since each place in the answer has embeds of its own.
    const copies = new Map<RowContext, RowContext>();
    const copyOf = (row: RowContext) => {
      let copy = copies.get(row);
      if (!copy) copies.set(row, (copy = { ...row, embeds: undefined }));
      return copy;
    };
    let next = 0;
    rows.forEach((row, index) => {
      const value = stored[index];
      const related: RowContext[] = [];
      for (; matches[next]?.row === row; next++) {
        for (const one of found[next] ?? []) related.push(copyOf(one));
      }
      setEmbed(row, embed.rel, isList(value) || embed.many ? related : related[0]);
    });
  }

  #levelBelow(level: Level, rel: string, name: string): Level {
    const below = new Map<RowContext, number>();
    for (const [row, places] of level) {
      for (const related of toList(row.embeds?.get(rel))) {
        if (!related) continue;
        below.set(related, (below.get(related) ?? 0) + places);
        if ((this.#count += places) > MAX_ROWS) throw tooMany(name);
      }
    }
    return below;
  }
}

function setEmbed(row: RowContext, rel: string, related: RelatedRows): void {
  (row.embeds ??= new Map()).set(rel, related);
}

function livesUnder({ parent }: Router, ancestor: Router): boolean {
  return parent !== undefined && (parent === ancestor || livesUnder(parent, ancestor));
}

function tooMany(rel: string) {
  const detail = phrase(
    'Embedding {rel} would give more than {max} resources. Follow its link, or ask for a smaller page',
    { rel, max: MAX_ROWS },
  );
  return invalid(400, [{ pointer: '#/embed', detail }]);
}

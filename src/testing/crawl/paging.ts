import type { Answer } from '../client';
import { hrefOf, type Entity } from '../read/entity';
import { some, type Findings } from './findings';
import { succeeded, type Walk } from './walk';

/** Reads each list from its first page along `next`, in the answers that the walk already has. */
export function checkPaging(walk: Walk, findings: Findings): void {
  const linked = (page: Answer, rel: string) => walk.pathOf(hrefOf(page.entity?.links ?? [], rel), page);
  const pageAt = (path: string | undefined) => {
    const outcome = path === undefined ? undefined : walk.visits.get(path)?.outcome;
    return succeeded(outcome) && outcome.entity ? outcome : undefined;
  };
  const pages = [...walk.visits.keys()]
    .flatMap((path) => pageAt(path) ?? [])
    .filter(({ entity }) => entity?.members);
  const continuations = new Set(pages.map((page) => linked(page, 'next')));
  const lists = new Set<string>();

  for (const page of pages) {
    const first = linked(page, 'first');
    const firstPage = pageAt(first);
    // `/orders` and `/orders?page=1` are one page, and the walk has followed the links of whichever came first.
    const isStart =
      first === undefined
        ? linked(page, 'next') !== undefined &&
          linked(page, 'prev') === undefined &&
          !continuations.has(page.path)
        : firstPage !== undefined && (firstPage === page || isSamePage(walk, firstPage, page));
    if (!isStart || lists.has(first ?? page.path)) continue;
    lists.add(first ?? page.path);
    const detail = faultOfList(page, (one) => linked(one, 'next'), pageAt);
    if (detail !== undefined) findings.fault('paging', page.path, detail);
  }
}

function isSamePage(walk: Walk, one: Answer, other: Answer): boolean {
  const key = walk.pageKeyOf(one);
  return key !== undefined && key === walk.pageKeyOf(other);
}

function faultOfList(
  start: Answer,
  nextOf: (page: Answer) => string | undefined,
  pageAt: (path: string) => Answer | undefined,
): string | undefined {
  const pageOfRow = new Map<string, string>();
  const read = new Set<Answer>();
  let count = 0;
  for (let page = start; ;) {
    read.add(page);
    const members = page.entity?.members ?? [];
    const rows = members.flatMap((member) => nameOfRow(member) ?? []);
    const repeated = rows.filter((row) => pageOfRow.has(row));
    if (repeated[0] !== undefined) {
      return `${page.path} repeats ${some(repeated)} from ${pageOfRow.get(repeated[0]) ?? ''}. Look at the offset or cursor, and end the sort with a unique column.`;
    }
    for (const row of rows) pageOfRow.set(row, page.path);
    count += members.length;
    const next = nextOf(page);
    if (next === undefined) break;
    const following = pageAt(next);
    // The rest is behind a broken link or the limit, which are reported as such.
    if (!following) return undefined;
    if (read.has(following)) {
      return `The link "next" of ${page.path} leads back to ${next}, so the list never ends.`;
    }
    page = following;
  }
  const total = start.entity?.total ?? start.entity?.state.total;
  if (!Number.isInteger(total) || total === count) return undefined;
  return `Its total is ${String(total)}, but its pages hold ${count}. The count and the rows must have the same conditions.`;
}

/** Rows with neither a `self` nor an `id` may rightly be alike, so they have no name. */
function nameOfRow({ self, state: { id } }: Entity): string | undefined {
  return self ?? (id === undefined ? undefined : `the id ${JSON.stringify(id)}`);
}

import { ownMember, put, toList, type Path } from '../../values/json';
import type { Conversion } from './conversion';
import { MAX_INPUT_DEPTH, reservedName, tooDeep } from './parse-json';
import type { Shape } from '../shape/shape';

const STEP = /\[([^[\]]*)\]|\.([^.[]+)/g;

/** The members or items of one value, by the step that leads to each. */
class Branch extends Map<string, unknown> {}

/**
 * Reads names as axios, jQuery and PHP write them: `tag[]`, `filter[status]`, `lines[0][sku]`, and also
 * `lines[0].sku` and `lines.0.sku`. Only a name that leads into something that the schema describes is read.
 */
export function nestBracketedNames(input: Record<string, unknown>, shape: Shape, walk: Conversion) {
  const result: Record<string, unknown> = {};
  const root = new Branch();
  for (const [name, value] of Object.entries(input)) {
    const steps = shape.properties.has(name) ? undefined : stepsOf(name, shape);
    if (steps) place(root, steps, value, walk);
    else put(result, name, value);
  }
  for (const [name, branch] of root) {
    if (ownMember(result, name) === undefined) put(result, name, toValue(branch, shape.member(name)));
    else walk.givenTwice(name);
  }
  return result;
}

function stepsOf(name: string, shape: Shape): string[] | undefined {
  const ends = [name.indexOf('['), name.search(/\.\d+(?:[.[]|$)/)];
  for (const end of ends.filter((index) => index > 0)) {
    const head = name.slice(0, end);
    const types = shape.member(head)?.types ?? [];
    const isBracket = name[end] === '[';
    const leadsIn =
      types.includes('array') || (isBracket && (types.includes('object') || shape.properties.has(head)));
    if (!leadsIn) continue;
    const steps = [...name.slice(end).matchAll(STEP)];
    const isWhole = steps.reduce((length, [text]) => length + text.length, end) === name.length;
    if (isWhole) return [head, ...steps.map(([, bracketed, dotted]) => bracketed ?? dotted ?? '')];
  }
  return undefined;
}

function place(root: Branch, given: readonly string[], value: unknown, walk: Conversion): void {
  if (walk.path.length + given.length > MAX_INPUT_DEPTH) throw tooDeep();
  if (given.includes('__proto__')) throw reservedName();
  const isList = given.at(-1) === '';
  const steps = isList ? given.slice(0, -1) : given;
  let branch = root;
  for (const [depth, step] of steps.entries()) {
    const pathTo = (end: number): Path => steps.slice(0, end);
    // Nothing tells which of the values of `lines[][sku]` and `lines[][qty]` belong together.
    if (!step) {
      walk.needsIndex(...pathTo(depth));
      return;
    }
    const known = branch.get(step);
    const isLast = depth === steps.length - 1;
    if (known !== undefined && (isLast || !(known instanceof Branch))) {
      walk.givenTwice(...pathTo(depth + 1));
      return;
    }
    if (isLast) branch.set(step, isList ? toList(value) : value);
    else if (known instanceof Branch) branch = known;
    else branch.set(step, (branch = new Branch()));
  }
}

/** Indexes give the order, and gaps are closed, so that `tag[999999999]` is a list of one. */
function toValue(node: unknown, shape: Shape | undefined): unknown {
  if (!(node instanceof Branch)) return node;
  const entries = [...node];
  const mayBeList = shape?.types.includes('array') || !shape?.types.includes('object');
  // With no schema to say that it is a list, a gap shows that the numbers are names, such as years.
  const isIndex = (step: string) =>
    /^\d+$/.test(step) && (shape?.types.includes('array') === true || Number(step) < entries.length);
  if (!mayBeList || !entries.every(([step]) => isIndex(step))) {
    return Object.fromEntries(entries.map(([name, member]) => [name, toValue(member, shape?.member(name))]));
  }
  entries.sort(([one], [other]) => Number(one) - Number(other));
  return entries.map(([, item], index) => toValue(item, shape?.member(index)));
}

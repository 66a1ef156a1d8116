import { isList } from '../../values/json';
import { keyword } from './parts';
import type { Shape } from './shape';

const BY_FORMAT = new Map([
  ['date', '2000-01-01'],
  ['date-time', '2000-01-01T00:00:00Z'],
  ['time', '00:00:00'],
  ['duration', 'P1D'],
  ['email', 'someone@example.com'],
  ['hostname', 'example.com'],
  ['ipv4', '192.0.2.1'],
  ['ipv6', '2001:db8::1'],
  ['uri', 'https://example.com/'],
  ['url', 'https://example.com/'],
  ['uuid', '00000000-0000-4000-8000-000000000000'],
]);

const MAX_DEPTH = 8;

/** A value that is likely to pass this part of a schema: its first example, or else the plainest of its kind. */
export function sampleOf(shape: Shape, depth = 0): unknown {
  const [example] = keyword(shape.parts, 'examples').find(isList) ?? [];
  if (example !== undefined) return example;
  if (shape.nullable || depth > MAX_DEPTH) return null;
  if (shape.choices) return shape.choices[0]?.value;
  if (shape.file) {
    const { minSize = 1, mediaTypes: [type = ''] = [] } = shape.file;
    return new File([new Uint8Array(minSize)], 'file', { type });
  }
  const least = (name: string) => Math.max(0, ...shape.numbers(name));
  switch (shape.types[0]) {
    case 'boolean':
      return false;
    case 'integer':
    case 'number':
      return sampleNumber(shape);
    case 'array':
      return Array.from({ length: least('minItems') }, (_, index) =>
        sampleOf(shape.member(index) ?? shape.items, depth + 1),
      );
    case 'object': {
      const required = [...shape.properties].filter(([name]) => shape.requires(name));
      return Object.fromEntries(required.map(([name, member]) => [name, sampleOf(member, depth + 1)]));
    }
    default:
      return (
        BY_FORMAT.get(shape.text('format') ?? '') ??
        sampleText(shape.text('pattern') ?? '').padEnd(least('minLength') || 1, '1')
      );
  }
}

function sampleNumber(shape: Shape): number {
  const step = shape.numbers('multipleOf')[0] ?? 1;
  const [above, below] = [shape.numbers('exclusiveMinimum'), shape.numbers('exclusiveMaximum')];
  const low = Math.max(...shape.numbers('minimum'), ...above);
  const high = Math.min(...shape.numbers('maximum'), ...below);
  const isAllowed = (one: number) =>
    one >= low && one <= high && !above.includes(one) && !below.includes(one);
  return (
    [0, step, low, low + step, (low + high) / 2, high, high - step].find(
      (one) => Number.isFinite(one) && isAllowed(one),
    ) ?? 0
  );
}

/** An escape, a class or a character, with the least number of times that it must be there. */
const ATOM = /(\\.|\[(?:\\.|[^\]\\])*\]|[^^$()|])(?:\{(\d+)(?:,\d*)?\}|([*?])|\+)?\??/gu;
const CHARACTERS = ['1', 'a', 'A', '-', '_', ' '];

/** Text for a simple pattern, such as `^[A-Z]{2}-\d+$`. One with groups or alternatives may not match it. */
function sampleText(pattern: string): string {
  const pieces = Array.from(pattern.matchAll(ATOM), ([, atom = '', count = '1', isOptional]) => {
    if (isOptional) return '';
    const literal = atom.replace(/^\\(?=\W)/, '');
    if (literal.length === 1) return literal.repeat(Number(count));
    try {
      const matcher = new RegExp(atom, 'u');
      return ([...CHARACTERS, atom.charAt(1)].find((one) => matcher.test(one)) ?? '').repeat(Number(count));
    } catch {
      // The atom is a piece of something longer, such as the `\p` of `\p{L}`.
      return '';
    }
  });
  return pieces.join('');
}

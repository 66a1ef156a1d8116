import type { SqlTable } from '../refusals';
import type { Column } from '../store';

// A generated client tells neither which fields may be null nor what their columns are. It does hold the text
// of its schema, and this reads what a store needs of that.

export interface Field {
  readonly name: string;
  readonly type: string;
  readonly isList: boolean;
  readonly isOptional: boolean;
  /** By name, such as `default` or `db.VarChar`: the text between the parentheses. */
  readonly attributes: ReadonlyMap<string, string>;
}

export interface Model extends SqlTable {
  readonly modelName: string;
  /** PostgreSQL's schema, where `@@schema` gives one. */
  readonly namespace: string | undefined;
  /** Relation fields too. */
  readonly fields: ReadonlyMap<string, Field>;
  readonly columns: Readonly<Record<string, Column>>;
  readonly primaryKey: readonly string[];
}

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const COMMENT = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, 'g');
const BLOCK = /^\s*(model|view|enum)\s+(\S+?)\s*\{([^]*?)^\s*\}/gm;
const FIELD = /^\s*([^\s@]+)\s+([^\s?[]+)(\[\]|\?)?(.*)/;
const TOKEN = new RegExp(String.raw`${STRING}|@[\w.]+|[()]`, 'g');

/** The attributes of a line, each with the text of its arguments. */
function attributesOf(line: string): [name: string, args: string][] {
  const attributes: [string, string][] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of line.matchAll(TOKEN)) {
    const last = attributes.at(-1);
    if (token.startsWith('@') && !depth) attributes.push([token.slice(1), '']);
    else if (token === '(' && !depth++) start = index + 1;
    else if (token === ')' && !--depth && last) last[1] = line.slice(start, index).trim();
  }
  return attributes;
}

/** The string that arguments begin with, or that has this label. */
export function stringIn(args: string | undefined, label: string, mayBeFirst = true): string | undefined {
  const [, text] =
    new RegExp(String.raw`(?:${mayBeFirst ? '^|' : ''}\b${label}:\s*)(${STRING})`).exec(args ?? '') ?? [];
  return text && (JSON.parse(text) as string);
}

/** The names in `[a, b(sort: Desc)]`, or in `fields: [a, b]`. */
export function fieldsIn(args: string | undefined): string[] {
  const [, list = ''] = /(?:^|\bfields:\s*)\[([^\]]*)\]/.exec(args ?? '') ?? [];
  return list.replace(/\([^)]*\)/g, '').match(/[^\s,]+/g) ?? [];
}

export function readModels(schema: string, isPostgres: boolean): Model[] {
  const blocks = [...schema.replace(COMMENT, '$1').matchAll(BLOCK)].map(([, kind, name = '', body = '']) => ({
    kind,
    name,
    lines: body.split(/\r?\n/),
  }));
  const enums = new Map<string, string[]>();
  for (const { kind, name, lines } of blocks) {
    if (kind === 'enum') {
      enums.set(
        name,
        lines.flatMap((line) => /^\s*([^\s@]+)/.exec(line)?.[1] ?? []),
      );
    }
  }
  const describe = (field: Field): Column | undefined => {
    const values = enums.get(field.type);
    const kind = values ? ({ type: 'enum', values } as const) : kindOf(field, isPostgres);
    const hasDefault = field.isList || field.attributes.has('default') || field.attributes.has('updatedAt');
    return kind && { ...kind, nullable: field.isOptional, array: field.isList, hasDefault };
  };
  return blocks
    .filter(({ kind }) => kind !== 'enum')
    .map(({ name, lines }) => readModel(name, lines, describe));
}

function readModel(
  modelName: string,
  lines: string[],
  describe: (field: Field) => Column | undefined,
): Model {
  const fields = new Map<string, Field>();
  const columns: Record<string, Column> = {};
  const columnNames = new Map<string, string>();
  const ofModel = lines.filter((line) => line.trim().startsWith('@@')).flatMap(attributesOf);
  const keys = ofModel.map(([kind, args]) => ({ kind, args, properties: fieldsIn(args) }));
  for (const line of lines) {
    const [, name, type = '', modifier, rest = ''] = FIELD.exec(line) ?? [];
    const attributes = new Map(attributesOf(rest));
    if (!name || attributes.has('ignore')) continue;
    const field = { name, type, isList: modifier === '[]', isOptional: modifier === '?', attributes };
    const column = describe(field);
    fields.set(name, field);
    for (const [kind, args] of attributes) {
      keys.push({ kind, args, properties: column ? [name] : fieldsIn(args) });
    }
    if (!column) continue;
    columns[name] = column;
    columnNames.set(name, stringIn(attributes.get('map'), 'name') ?? name);
  }
  const primaryKey =
    keys.find(({ kind }) => kind === 'id') ??
    keys.find(
      ({ kind, properties }) => kind === 'unique' && properties.every((name) => !columns[name]?.nullable),
    );
  const setting = (wanted: string) => stringIn(ofModel.find(([kind]) => kind === wanted)?.[1], 'name');
  return {
    modelName,
    name: setting('map') ?? modelName,
    namespace: setting('schema'),
    fields,
    columns,
    columnNames,
    primaryKey: primaryKey?.properties ?? [],
    constraints: new Map(
      keys.flatMap(({ args, properties }) => {
        const name = stringIn(args, 'map', false);
        return name ? [[name, properties] as const] : [];
      }),
    ),
  };
}

/** `undefined` for a relation, and for a type that Prisma does not support. */
function kindOf({ type, attributes, isList }: Field, isPostgres: boolean): Column | undefined {
  const [native, args] = [...attributes].find(([name]) => name.includes('.')) ?? ['', ''];
  const nativeType = native.split('.')[1] ?? '';
  const [size, scale = 0] = args.match(/\d+/g)?.map(Number) ?? [];
  switch (type) {
    case 'String':
      if (nativeType === 'Uuid') return { type: 'uuid' };
      return ['Inet', 'Bit', 'VarBit', 'Xml'].includes(nativeType)
        ? { type: 'other' }
        : { type: 'text', length: size };
    case 'Int':
      return { type: 'integer', bits: nativeType === 'SmallInt' ? 16 : 32 };
    case 'BigInt':
      return { type: 'bigint' };
    case 'Float':
      return { type: 'float', bits: nativeType === 'Real' ? 32 : 64 };
    case 'Decimal':
      return { type: 'decimal', length: size && size - scale };
    case 'Boolean':
      return { type: 'boolean' };
    case 'DateTime':
      return {
        type: 'timestamp',
        microseconds: isPostgres && !isList && nativeType.startsWith('Timestamp') && (size ?? 6) > 3,
      };
    case 'Json':
      return { type: 'json' };
    case 'Bytes':
      return { type: 'other' };
    default:
      return undefined;
  }
}

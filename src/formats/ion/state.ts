import { isList, type JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import type { JsonWriter } from '../shared/json-writer';
import { prepareKey } from '../shared/prepared';
import { ReservedKeys } from '../shared/reserved-keys';

/** Ion takes any object with one of these members for a link or a value, at any depth, so state must escape them. */
const SHAPING = ['href', 'value'];
/** The members that Ion reserves beside `href`, and then those that it reserves beside `value`. */
const OF_LINKS = ['rel', 'method', 'accepts', 'produces'];
const OF_VALUES = ['type', 'form', 'eform', 'etype'];
export const REGISTERED = new Set([...SHAPING, ...OF_LINKS, ...OF_VALUES]);

function reserve(names: string[]) {
  const keys = new ReservedKeys(names);
  return {
    names,
    escape: (key: string) => keys.escape(key),
    unescape: (key: string) => keys.unescape(key),
    prepared: memoByText((key) => prepareKey(keys.escape(key))),
  };
}

export const IN_OBJECT = reserve(SHAPING);
const IN_LINK = reserve([...SHAPING, ...OF_LINKS]);
const IN_COLLECTION = reserve([...SHAPING, ...OF_VALUES]);
const IN_BOTH = reserve([...REGISTERED]);

export function reservedIn(isLink: boolean, isCollection: boolean) {
  if (isCollection) return isLink ? IN_BOTH : IN_COLLECTION;
  return isLink ? IN_LINK : IN_OBJECT;
}

/**
 * Ion puts state, links and forms in one object. State keeps its keys, and a link or form of the same name is
 * renamed.
 */
export class MemberNames {
  readonly #reserved: ReturnType<typeof reserve>;
  readonly #claimed: string[] = [];

  constructor(
    private readonly state: JsonObject,
    isLink: boolean,
    isCollection: boolean,
  ) {
    this.#reserved = reservedIn(isLink, isCollection);
  }

  writeState(out: JsonWriter): void {
    out.members(this.state, this.#reserved.prepared, IN_OBJECT.escape);
  }

  /** The name for a control: its own, with as many underscores in front as it takes to be free. */
  claim(wanted: string): string {
    let name = wanted;
    while (
      REGISTERED.has(name) ||
      this.#claimed.includes(name) ||
      Object.hasOwn(this.state, this.#reserved.unescape(name))
    ) {
      name = `_${name}`;
    }
    this.#claimed.push(name);
    return name;
  }
}

export const escapeValue = (value: unknown): unknown => renameKeys(value, IN_OBJECT.escape);

export function renameKeys(value: unknown, rename: (key: string) => string): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isList(value)) return value.map((item) => renameKeys(item, rename));
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [rename(key), renameKeys(member, rename)]),
  );
}

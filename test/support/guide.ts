import { blocksIn, parseExchange, textOf } from './markdown';

/*
 * A code block of the guide starts with the name of its file. It is the whole file, or a diff whose hunks are
 * parted by a line with `…`.
 */

function patched(name, text, diff) {
  return diff.split('…\n').reduce((current, hunk) => {
    const without = (sign) => `\n${hunk.replace(new RegExp(`^\\${sign}.*\n`, 'gm'), '').replace(/^./gm, '')}`;
    const parts = `\n${current}`.split(without('+'));
    if (parts.length !== 2) throw new Error(`This fits ${name} in ${parts.length - 1} places:\n${hunk}`);
    return parts.join(without('-')).slice(1);
  }, text);
}

/** Each numbered step, with the project's files as they are at its end, and the requests that it shows. */
export function guideSteps() {
  const files = {};
  const sections = textOf('docs/guide.md').split(/^## (?=\d)/m);
  return sections.slice(1).map((section) => {
    for (const block of blocksIn(section, 'ts', 'jsonc', 'diff')) {
      const [, name, code] = /^\/\/ (\S+)\n(.*)/s.exec(block);
      files[name] = /^[ +-]/.test(code) ? patched(name, files[name], code) : code;
    }
    return {
      title: section.split('\n')[0],
      files: { ...files },
      exchanges: blocksIn(section, 'http').map(parseExchange),
    };
  });
}

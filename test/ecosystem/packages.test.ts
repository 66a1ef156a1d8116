import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json';
import { ECOSYSTEM, ROOT } from '../support/programs';

// To mend a failure, add the package to this folder's dependencies as "file:../../node_modules/NAME".
test("no package here hides the root's copy from a test", () => {
  const hidden = Object.keys(manifest.devDependencies).filter((name) => {
    const [here, root] = [ECOSYSTEM, ROOT].map((folder) => join(folder, 'node_modules', name));
    return existsSync(here) && realpathSync(here) !== realpathSync(root);
  });
  expect(hidden).toEqual([]);
});

import { readdirSync } from 'node:fs';

/** Packages that come only as ES modules, which Jest's CommonJS loader needs to have compiled. */
const ES_MODULES = [
  'arktype',
  'arkregex',
  '@ark',
  '@octokit',
  'content-type',
  'universal-user-agent',
  'json-with-bigint',
  'typebox',
];

/** Folders of test/ whose tests are slow, and need the build and the packages of test/ecosystem. */
const SLOW = ['ecosystem', 'properties', 'project'];

/** Folders whose tests also need programs from outside npm: Chromium; git, nginx and PostgreSQL. */
const EXTERNAL = ['browser', 'system'];

/** Every other folder holds the library's own tests, so a new folder cannot be forgotten. */
const LIBRARY = readdirSync(new URL('test', import.meta.url)).filter(
  (folder) => ![...SLOW, ...EXTERNAL].includes(folder),
);

/** Library tests that send large input or very many requests, which `npm test` leaves to the slower suites. */
const LONG = [
  'express/files.test.ts',
  'express/stream.test.ts',
  'formats/relations-by-link.test.ts',
  'testing/crawl.test.ts',
  'testing/leaks.test.ts',
  'schema/large-input.test.ts',
  'example-app/open-api.test.ts',
];

const globOf = (path) => `<rootDir>/test/${path.endsWith('.ts') ? path : `${path}/**/*.test.ts`}`;

function project(displayName, paths, { except = [], express = 'express', ecosystem = true } = {}) {
  return {
    displayName,
    testMatch: paths.map(globOf),
    testPathIgnorePatterns: ['/node_modules/', ...except.map(globOf)],
    transform: { '\\.(?:ts|m?js)$': '<rootDir>/test/support/to-commonjs.cjs' },
    transformIgnorePatterns: [`^(?!.*/node_modules/(?:${ES_MODULES.join('|')})/).*\\.m?js$`],
    modulePaths: ecosystem ? ['<rootDir>/test/ecosystem/node_modules'] : [],
    moduleNameMapper: {
      '^express-hypermedia$': '<rootDir>/src/index.ts',
      '^express-hypermedia/(drizzle|prisma|testing)$': '<rootDir>/src/$1',
      // NestJS too gets the Express that is under test, and not the copy that it brings.
      '^express$': `<rootDir>/node_modules/${express}`,
    },
  };
}

/** @type {import('jest').Config} */
export default {
  testTimeout: 120_000,
  // Jest's default leaves one core idle, which on two cores means one worker.
  maxWorkers: '100%',
  collectCoverageFrom: ['src/**/*.ts'],
  projects: [
    project('express5', LIBRARY, { except: LONG, ecosystem: false }),
    project('express4', [...LIBRARY, 'ecosystem/frameworks', 'ecosystem/orms'], { express: 'express4' }),
    project('whole', [...SLOW, ...LONG]),
    ...EXTERNAL.map((folder) => project(folder, [folder])),
  ],
};

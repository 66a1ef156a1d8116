import { readdirSync } from 'node:fs';

/** Packages that come only as ES modules, which Jest's CommonJS loader needs to have compiled. */
const ES_MODULES = [
  'arktype',
  'arkregex',
  '@ark',
  '@octokit',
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

function project(displayName, folders, { express = 'express', ecosystem = true } = {}) {
  return {
    displayName,
    testMatch: folders.map((folder) => `<rootDir>/test/${folder}/**/*.test.ts`),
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
    project('express5', LIBRARY, { ecosystem: false }),
    project('express4', [...LIBRARY, 'ecosystem/frameworks', 'ecosystem/orms'], { express: 'express4' }),
    project('whole', SLOW),
    ...EXTERNAL.map((folder) => project(folder, [folder])),
  ],
};

import type { Config } from 'jest';

type Project = Exclude<NonNullable<Config['projects']>[number], string>;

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

function project(displayName: string, folders: string[], modules: Record<string, string> = {}): Project {
  return {
    displayName,
    testMatch: folders.map((folder) => `<rootDir>/test/${folder}/**/*.test.ts`),
    transform: { '\\.(?:ts|m?js)$': '<rootDir>/test/support/to-commonjs.cjs' },
    transformIgnorePatterns: [`^(?!.*/node_modules/(?:${ES_MODULES.join('|')})/).*\\.m?js$`],
    moduleNameMapper: { '^express-hypermedia$': '<rootDir>/src/index.ts', ...modules },
  };
}

const library = [
  'urls',
  'schema',
  'model',
  'formats',
  'resources',
  'http',
  'description',
  'express',
  'example-app',
];

const config: Config = {
  testTimeout: 120_000,
  collectCoverageFrom: ['src/**/*.ts'],
  projects: [
    project('express5', library),
    project('express4', library, { '^express$': 'express4' }),
    project('whole', ['clients', 'properties', 'project']),
    // These two need programs from outside npm: Chromium; git, nginx and PostgreSQL.
    project('browser', ['browser']),
    project('system', ['system']),
  ],
};

export default config;

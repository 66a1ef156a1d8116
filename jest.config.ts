import type { Config } from 'jest';

type Project = Exclude<NonNullable<Config['projects']>[number], string>;

function project(displayName: string, folders: string[], modules: Record<string, string> = {}): Project {
  return {
    displayName,
    testMatch: folders.map((folder) => `<rootDir>/test/${folder}/**/*.test.ts`),
    transform: { '\\.ts$': 'ts-jest' },
    moduleNameMapper: { '^express-hypermedia$': '<rootDir>/src/index.ts', ...modules },
  };
}

const library = ['urls', 'schema', 'model', 'formats', 'resources', 'http', 'express', 'example-app'];

const config: Config = {
  testTimeout: 120_000,
  collectCoverageFrom: ['src/**/*.ts'],
  projects: [
    project('express5', library),
    project('express4', library, { '^express$': 'express4' }),
    project('whole', ['clients', 'properties', 'project']),
    // These two need programs from outside npm: Chromium; git and nginx.
    project('browser', ['browser']),
    project('system', ['system']),
  ],
};

export default config;

import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src may import only from those before it. */
const LAYERS = [
  'values',
  'words',
  'urls',
  'schema',
  'model',
  'stores',
  'formats',
  'resources',
  'http',
  'query',
  'description',
  'express',
  'testing',
];

const forbid = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layerRules = LAYERS.slice(0, -1).map((layer, index) =>
  forbid([`src/${layer}/**`], {
    regex: `${layer === 'express' ? '' : '^express$|'}^supertest$|^(\\.\\./)+(index|${LAYERS.slice(index + 1).join('|')})(/|$)`,
    message: `Imports point one way: ${LAYERS.toReversed().join(' → ')}.`,
  }),
);

export default defineConfig(
  { ignores: ['dist', 'build', 'coverage', '**/*.generated.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ['error', 'multi-line'] } },
  {
    files: ['src/**/*.ts', 'page-script/*.ts', 'example-app/**/*.ts', 'bench/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['test/**/*.ts', '*.ts'],
    extends: [typescript.configs.recommended],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['src/express/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'AssignmentExpression[left.type="MemberExpression"] > :function.right',
          message:
            'V8 allocates this function in the old generation, where it keeps the request alive. Give it a const first.',
        },
      ],
    },
  },
  layerRules,
  forbid(['example-app/**', 'bench/**', 'test/**'], {
    regex: '^\\..*/(src|dist)(/|$)',
    message: 'Use the public entry point, express-hypermedia.',
  }),
);

const { transformSync } = require('esbuild');

/** A Jest transform for TypeScript, and for packages that come only as ES modules. */
module.exports = {
  process: (source, sourcefile) =>
    transformSync(source, {
      format: 'cjs',
      target: 'node20',
      loader: sourcefile.endsWith('.ts') ? 'ts' : 'js',
      supported: { 'dynamic-import': false },
      sourcemap: true,
      sourcefile,
    }),
};

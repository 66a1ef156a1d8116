const { transformSync } = require('esbuild');

/** A Jest transform for packages that come only as ES modules. */
module.exports = { process: (source) => ({ code: transformSync(source, { format: 'cjs' }).code }) };

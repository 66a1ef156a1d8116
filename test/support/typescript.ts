import { join } from 'node:path';
import ts from 'typescript';
import { ECOSYSTEM, ROOT } from './programs';

/** A compiler host that looks for a module beside the importing file, then in the root, then in the ecosystem. */
export function createHost(options) {
  const host = ts.createCompilerHost(options);
  const cache = ts.createModuleResolutionCache(ROOT, (name) => name, options);
  host.resolveModuleNameLiterals = (literals, importer, _reference, _options, file) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(file, literal, options);
      let result;
      for (const from of [importer, join(ROOT, 'index.ts'), join(ECOSYSTEM, 'index.ts')]) {
        result = ts.resolveModuleName(literal.text, from, options, host, cache, undefined, mode);
        if (result.resolvedModule || literal.text.startsWith('.')) break;
      }
      return result;
    });
  return host;
}

/** A strict program of these sources, as if they were files of the project, against the built declarations. */
export function createProgram(sources, overrides = {}) {
  const files = new Map(
    Object.entries(sources).map(([name, text]) => [join(ROOT, name).replaceAll('\\', '/'), text]),
  );
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    module: ts.ModuleKind.Node16,
    target: ts.ScriptTarget.ES2023,
    types: ['node'],
    ...overrides,
  };
  const host = createHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  host.fileExists = (name) => files.has(name) || ts.sys.fileExists(name);
  return ts.createProgram([...files.keys()], options, host);
}

/** The compile errors in these sources. */
export function diagnose(sources) {
  return ts.getPreEmitDiagnostics(createProgram(sources)).map(({ file, start, messageText }) => ({
    file: file?.fileName,
    line: file?.text.split('\n')[file.getLineAndCharacterOfPosition(start).line],
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}

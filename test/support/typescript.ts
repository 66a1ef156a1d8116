import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './programs';

/** Compiles sources strictly, as if they were files of the project, against the built declarations. */
export function diagnose(sources) {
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
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  host.fileExists = (name) => files.has(name) || ts.sys.fileExists(name);
  return ts
    .getPreEmitDiagnostics(ts.createProgram([...files.keys()], options, host))
    .map(({ file, start, messageText }) => ({
      file: file?.fileName,
      line: file?.text.split('\n')[file.getLineAndCharacterOfPosition(start).line],
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
}

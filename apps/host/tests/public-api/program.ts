import { dirname, join } from 'node:path';
import ts from 'typescript';

export const ROOT = join(import.meta.dirname, '../../../..');

const config = ts.getParsedCommandLineOfConfigFile(join(ROOT, 'tsconfig.json'), {}, ts.sys);

/** The modules' `names.d.ts`, which declare their pages, messages and permissions. */
/** Of the shipped modules. The names that an app's own modules add are no part of the API. */
export const NAME_FILES = config.fileNames.filter(
  (name) => name.endsWith('names.d.ts') && !name.includes('/e2e/fixtures/'),
);

/**
 * A program of `files`, and of `texts`, which maps paths to sources that are not on disk. Programs
 * that get the same `parsed` map parse each file once.
 */
export function createProgram({ files = [], texts = new Map(), options = {}, parsed = new Map() }) {
  const host = ts.createCompilerHost(config.options);
  const { getSourceFile, fileExists } = host;
  const folders = new Set([...texts.keys()].map((path) => dirname(path)));
  host.directoryExists = (path) => folders.has(path) || ts.sys.directoryExists(path);
  host.fileExists = (path) => texts.has(path) || fileExists(path);
  host.getSourceFile = (path, version) => {
    if (texts.has(path)) return ts.createSourceFile(path, texts.get(path), version);
    if (!parsed.has(path)) parsed.set(path, getSourceFile(path, version));
    return parsed.get(path);
  };
  return ts.createProgram([...files, ...texts.keys()], { ...config.options, ...options }, host);
}

/** The compiler's errors in these files, each as `file(line): message`. */
export function errorsIn(program, paths) {
  return paths.flatMap((path) => {
    const file = program.getSourceFile(path);
    const errors = [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ];
    return errors.map(({ start, messageText }) => {
      const line = file.getLineAndCharacterOfPosition(start).line + 1;
      return `${path.slice(ROOT.length + 1)}(${line}): ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
    });
  });
}

import {
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../../..');
const pages = globSync(['*.md', 'docs/*.md'], { cwd: ROOT }).map((file) => ({
  file,
  text: readFileSync(join(ROOT, file), 'utf8'),
}));

test('every link between pages leads to a file and a heading', () => {
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap(({ file, text }) =>
    [...text.matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = join(ROOT, path ? join(dirname(file), path) : file);
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${file}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('every TypeScript example compiles', () => {
  mkdirSync(join(ROOT, 'dist'), { recursive: true });
  const directory = mkdtempSync(join(ROOT, 'dist', 'docs-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const examples = pages.flatMap(({ file, text }) =>
    [...text.matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(([, extension, code], index) => {
      const path = join(directory, `${file.replace(/\W/g, '-')}-${index}.${extension}`);
      writeFileSync(path, code);
      return path;
    }),
  );
  expect(examples.length).toBeGreaterThan(8);
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    join(ROOT, 'tsconfig.json'),
    {},
    ts.sys,
  );
  const program = ts.createProgram(
    [...examples, ...fileNames.filter((name) => name.endsWith('names.d.ts'))],
    options,
  );
  const errors = examples.flatMap((path) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(path))
      .map(({ messageText }) => `${path}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  );
  expect(errors).toEqual([]);
});

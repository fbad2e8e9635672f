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
import { Workspace } from '@mortise/cli';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { describeCommands } from './public-api/surfaces.ts';

const ROOT = join(import.meta.dirname, '../../..');
const EXISTING_APP = join(import.meta.dirname, 'docs-existing-app.d.ts');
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
    [...examples, EXISTING_APP, ...fileNames.filter((name) => name.endsWith('names.d.ts'))],
    options,
  );
  const errors = [...examples, EXISTING_APP].flatMap((path) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(path))
      .map(({ messageText }) => `${path}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  );
  expect(errors).toEqual([]);
});

const blocksIn = (language) =>
  pages.flatMap(({ text }) =>
    [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)]
      .filter((block) => block[1] === language)
      .map((block) => block[2]),
  );

test('no example is in plain JavaScript, which nothing would check, and the JSON parses', () => {
  expect(blocksIn('js')).toEqual([]);
  for (const block of blocksIn('json')) expect(JSON.parse(block)).toBeTypeOf('object');
});

test('every command in the docs exists, with its flags', async () => {
  const workspace = Workspace.around(ROOT);
  const modules = await workspace.modules();
  const known = await describeCommands({ root: ROOT, modules });
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const inline = pages.flatMap(({ file, text }) =>
    file.endsWith('reference.md')
      ? []
      : (text.match(/(?<=`)(npx )?(mortise [a-z]|nx generate |npm run )[^`\n]*/g) ?? []),
  );
  const lines = [...blocksIn('sh').flatMap((block) => block.split(/\n| && /)), ...inline].map(
    (line) => line.replace(/ #.*|^(\w+=\S+ )?npx /g, '').trim(),
  );
  const exists = (line) => {
    const script = /^npm run ([\w:]+)/.exec(line)?.[1];
    if (script || !/^(mortise|nx generate) /.test(line)) return !script || script in scripts;
    const flags = known.find(({ name }) => `${line} `.startsWith(`${name} `))?.members;
    const given = line.replaceAll('--no-', '--').match(/--[\w-]+/g) ?? [];
    return (
      line === 'mortise help' ||
      (flags && given.every((flag) => [...flags, '--dry-run'].includes(flag)))
    );
  };
  expect(lines).toContain('mortise migrate status');
  expect(lines.filter((line) => !exists(line))).toEqual([]);
});

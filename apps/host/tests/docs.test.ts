import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Workspace } from '@mortise/cli';
import { afterAll, expect, test } from 'vitest';
import { createProgram, errorsIn, NAME_FILES, ROOT } from './public-api/program.ts';
import { describeCommands } from './public-api/surfaces.ts';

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

const parsed = new Map();
afterAll(() => parsed.clear());

/** An example that starts with the path of a file of the host can be imported by its neighbours. */
function nameOf(file, code) {
  const [, name] = /^\/\/ apps\/host\/src\/([\w-]+\.tsx?)\n/.exec(code) ?? [];
  return name && join(file, name);
}

/** The errors in the fenced examples of these texts. Each is compiled as a module of its own. */
function errorsInExamples(sources, globals = []) {
  const texts = new Map(
    sources.flatMap(({ file, text }) =>
      [...text.matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(([, extension, code], index) => [
        join(ROOT, 'examples', nameOf(file, code) ?? `${file}.${index + 1}.${extension}`),
        `${code}export {};`,
      ]),
    ),
  );
  expect(texts.size, 'the number of examples').toBeGreaterThan(8);
  const program = createProgram({ files: [...NAME_FILES, ...globals], texts, parsed });
  return errorsIn(program, [...texts.keys(), ...globals]);
}

test('every TypeScript example in the docs compiles', () => {
  expect(errorsInExamples(pages, [EXISTING_APP])).toEqual([]);
});

test('every example in a doc comment compiles', () => {
  const files = globSync('{libs,modules,tools}/*/src/**/*.{ts,tsx}', { cwd: ROOT });
  const comments = files.map((file) => {
    const lines = readFileSync(join(ROOT, file), 'utf8').match(/(?<=^ *\*(?: |$)).*/gm) ?? [];
    return { file, text: lines.join('\n') };
  });
  expect(errorsInExamples(comments)).toEqual([]);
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

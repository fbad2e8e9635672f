// Rolls a release's promised declarations up into `releases/<version>/api.d.ts`.
// Usage: node apps/host/tests/public-api/record-release.ts [checkout of the release]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import ts from 'typescript';
import { allEntryPoints, namespaceOf, promisedEntryPoints } from './entry-points.ts';
import { exportsOf } from './symbols.ts';

const checkout = resolve(process.argv[2] ?? join(import.meta.dirname, '../../../..'));
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const target = join(import.meta.dirname, '../releases', version, 'api.d.ts');
const entryPoints = promisedEntryPoints(checkout);
const scratch = mkdtempSync(join(tmpdir(), 'mortise-api-'));
const emitted = (file) => join(scratch, relative(checkout, file)).replace(/\.ts$/, '.d.ts');

function emitDeclarations() {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    join(checkout, 'tsconfig.json'),
    {
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      stripInternal: true,
      rootDir: checkout,
      outDir: scratch,
    },
    ts.sys,
  );
  const program = ts.createProgram(
    [
      ...allEntryPoints(checkout).map(({ file }) => file),
      ...fileNames.filter((name) => name.endsWith('names.d.ts')),
    ],
    options,
  );
  const { diagnostics } = program.emit(undefined, undefined, undefined, true, {
    afterDeclarations: [hideTypeOnlyConstructors(program)],
  });
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return program;
}

/** `MessageKey` is computed from the catalogs that are installed, so core's keys are spelled out. */
function declareCoreMessageKeys(program) {
  const { file } = entryPoints.find(({ name }) => name === '@mortise/core/contracts');
  const { symbol } = exportsOf(program, file).find(({ name }) => name === 'MessageKey');
  const keys = program
    .getTypeChecker()
    .getDeclaredTypeOfSymbol(symbol)
    .types.filter(({ value }) => value.startsWith('core.'))
    .map(({ value }) => `\n    | "${value}"`);
  return `declare type $CoreMessageKey =${keys.sort().join('')};\n`;
}

/** API Extractor ignores the `type` in `export type { App }`, and would promise the constructor. */
function hideTypeOnlyConstructors(program) {
  const typeOnly = entryPoints
    .flatMap(({ file }) => exportsOf(program, file))
    .filter(({ alias }) => alias.declarations.some(ts.isTypeOnlyExportDeclaration))
    .flatMap(({ symbol }) => symbol.declarations.filter(ts.isClassDeclaration));
  const { factory } = ts;
  function hide(node) {
    if (!typeOnly.includes(ts.getOriginalNode(node))) return node;
    const modifiers = [factory.createModifier(ts.SyntaxKind.PrivateKeyword)];
    return factory.updateClassDeclaration(
      node,
      node.modifiers,
      node.name,
      node.typeParameters,
      node.heritageClauses,
      [
        factory.createConstructorDeclaration(modifiers, [], undefined),
        ...node.members.filter((member) => !ts.isConstructorDeclaration(member)),
      ],
    );
  }
  return (context) => (file) => ts.visitEachChild(file, hide, context);
}

function rollUp() {
  const index = join(scratch, 'index.d.ts');
  const rolledUp = join(scratch, 'rolled-up.d.ts');
  const manifest = join(scratch, 'package.json');
  const lines = entryPoints.flatMap(({ name, file }) => [
    `import * as ${namespaceOf(name)} from './${relative(checkout, file)}';`,
    `export { ${namespaceOf(name)} };`,
  ]);
  writeFileSync(index, lines.join('\n'));
  writeFileSync(manifest, JSON.stringify({ name: 'release', version }));
  symlinkSync(join(checkout, 'node_modules'), join(scratch, 'node_modules'));
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: manifest,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: scratch,
      mainEntryPointFilePath: index,
      bundledPackages: entryPoints.map(({ name }) => name.split('/', 2).join('/')),
      newlineKind: 'lf',
      dtsRollup: { enabled: true, untrimmedFilePath: rolledUp },
      compiler: {
        overrideTsconfig: {
          extends: join(checkout, 'tsconfig.base.json'),
          files: [index],
          compilerOptions: {
            paths: Object.fromEntries(
              allEntryPoints(checkout).map(({ name, file }) => [name, [emitted(file)]]),
            ),
          },
        },
      },
    },
  });
  if (!Extractor.invoke(config).succeeded) throw new Error('API Extractor failed.');
  return readFileSync(rolledUp, 'utf8');
}

try {
  const program = emitDeclarations();
  const source = ts.createSourceFile(target, rollUp(), ts.ScriptTarget.Latest);
  const text =
    ts.createPrinter({ removeComments: true }).printFile(source) + declareCoreMessageKeys(program);
  mkdirSync(join(target, '..'), { recursive: true });
  writeFileSync(
    target,
    `// The types that ${version} promises, from record-release.ts. Never edit.\n${text}`,
  );
  console.log(`Wrote ${relative('.', target)}.`);
} finally {
  rmSync(scratch, { recursive: true });
}

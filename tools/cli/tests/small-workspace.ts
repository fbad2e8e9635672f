import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { renderNames } from '@mortise/cli';
import { onTestFinished } from 'vitest';
import { runCli } from '../src/run-cli.ts';

const INSTALLED = join(import.meta.dirname, '../../../node_modules');
const PEERS = { '@mortise/core': '*', '@mortise/db': '*', react: '*', zod: '*' };

export const packageOf = (name, more = {}) =>
  JSON.stringify({
    name: `@acme/${name}`,
    version: '1.0.0',
    type: 'module',
    mortise: { module: name },
    exports: { '.': './src/module.ts', './contracts': './src/contracts.ts' },
    peerDependencies: PEERS,
    ...more,
  });

export const moduleOf = (name, members = '') => `
  import { action, command, defineModule, endpoint, provide, subscribe, using, view } from '@mortise/core';
  import { defineContract, defineEvent, defineFlag, definePermissions, defineSetting } from '@mortise/core/contracts';
  import { z } from 'zod';
  const A = defineContract('a');
  const B = defineContract('b');
  const get = (more) => endpoint({ route: 'GET /', handle() {}, ...more });
  export default defineModule({ name: '${name}', onStart: using({}, () => {}), ${members} });`;

export const modelOf = (columns = '', mixins = 'MultiTenant', schema = 'one') => `
  import { Audited, belongsTo, column, compose, defineTable, hasMany, MultiTenant } from '@mortise/db';
  export class Note extends compose(defineTable('${schema}', 'note', { ${columns} }), ${mixins}) {}`;

export const namesOf = (module, more = {}) =>
  renderNames({ module, pages: [], slots: [], hasMessages: false, hasPermissions: false, ...more });

/** A valid workspace with the modules `one` and `two`, with `files` written over it. */
export function smallWorkspace(files = {}, environment = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'workspace-')));
  chmodSync(root, 0o755);
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (more) => {
    for (const [file, text] of Object.entries(more)) {
      mkdirSync(dirname(join(root, file)), { recursive: true });
      writeFileSync(join(root, file), text);
    }
  };
  write({
    'package.json': '{ "workspaces": ["apps/*", "libs/*", "modules/*"] }',
    'apps/host/package.json':
      '{ "name": "host", "dependencies": { "@acme/one": "*", "@acme/two": "*" } }',
  });
  mkdirSync(join(root, 'node_modules/@acme'), { recursive: true });
  for (const name of ['@mortise', 'zod'])
    symlinkSync(join(INSTALLED, name), join(root, 'node_modules', name));
  for (const name of ['one', 'two']) {
    const at = `modules/${name}`;
    write({
      [`${at}/package.json`]: packageOf(name),
      [`${at}/src/module.ts`]: moduleOf(name),
      [`${at}/src/contracts.ts`]: 'export {};',
      [`${at}/src/names.d.ts`]: namesOf(name),
    });
    symlinkSync(join(root, at), join(root, 'node_modules/@acme', name));
  }
  write(files);

  const mortise = async (...args) => {
    const lines = [];
    const status = await runCli(args, {
      cwd: join(root, 'modules'),
      print: (line) => lines.push(line),
      readEnvironment: () => environment,
    });
    return { status, output: lines.join('\n') };
  };
  return {
    root,
    write,
    mortise,
    findings: async () => JSON.parse((await mortise('doctor', '--json')).output).diagnostics,
  };
}

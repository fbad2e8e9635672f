import { describe, expect, test } from 'vitest';
import { moduleOf, packageOf, smallWorkspace } from './small-workspace.ts';

const IMPORTS = `
  import * as core from '@mortise/core';
  import { credentialKind, handleJob, provide as offer, provideFrom, subscribe } from '@mortise/core';
  import { defineContract, defineEvent, defineJob } from '@mortise/core/contracts';
  import { z } from 'zod';
  const A = defineContract('a');
  const Many = defineContract('many', { many: true });
  const Rang = defineEvent('one.rang', z.object({}));`;
const PROVIDER = 'offer(Many, {}, () => 1)';

function workspaceWith({ parts, imports = '', members = '', files = {} }) {
  return smallWorkspace({
    'modules/one/src/parts.ts': `${IMPORTS}\n${parts}`,
    'modules/one/src/module.ts': `${imports}\n${moduleOf('one', members)}`,
    ...files,
  });
}

test('each definition that is not registered is one warning, with its file and the fix', async () => {
  const { mortise, findings } = workspaceWith({
    parts: `
      export const Remind = defineJob('one.remind', z.object({}));
      export const Forgotten = defineJob('one.forgotten', z.object({}));
      export const jobs = [handleJob(Remind, {}, () => {})];
      export const onRing = core.subscribe(Rang, {}, () => {});
      export const listed = ${PROVIDER};
      export const alias = provideFrom(A, Many);
      export const kind = credentialKind({ name: 'one.key', survives: [], revoke() {} });
      export type Kind = typeof kind;
      ${PROVIDER};`,
    imports: "import { jobs } from './parts.ts'; import * as parts from './parts.ts';",
    members: 'jobs: [], provides: [parts.listed]',
    files: {
      'modules/one/src/mail/welcome.de.liquid': 'Subject: Hallo',
      'modules/one/src/mail/welcome.en.liquid': 'Subject: Hello',
    },
  });
  const found = await findings();
  expect(found.map(({ code, message }) => `${code}: ${message}`)).toEqual([
    'job-unhandled: No module handles the job "one.forgotten", so enqueuing it fails.',
    'job-unregistered: The job handler for Remind, in jobs, is defined and never registered.',
    'subscriber-unregistered: The subscriber for Rang, in onRing, is defined and never registered.',
    'provider-unregistered: The provider for A, in alias, is defined and never registered.',
    'provider-unregistered: A provider, in kind, is defined and never registered.',
    'provider-unregistered: The provider for Many is defined and never registered.',
    'mail-unregistered: The mail template "one/welcome" is never registered, so sending it fails.',
  ]);
  expect(found[1]).toMatchObject({
    file: 'modules/one/src/parts.ts',
    fix: 'List it under "jobs" in src/module.ts, or remove it.',
  });
  expect((await mortise('doctor')).status).toBe(0);
});

test('a missing contract points to the provider that is not registered', async () => {
  const { findings } = workspaceWith({
    parts: 'export const a = offer(A, {}, () => 1);',
    members: 'endpoints: [get({ uses: { a: A } })]',
  });
  expect(await findings()).toMatchObject([
    { code: 'contract-missing', fix: expect.stringMatching(/"provides".*mortise doctor/) },
    { code: 'provider-unregistered', file: 'modules/one/src/parts.ts' },
  ]);
});

describe('nothing is reported for', () => {
  test.each(
    Object.entries({
      'a spread list': {
        parts: `const a = ${PROVIDER}; export const list = [a]; list.push(${PROVIDER});`,
        imports: "import { list } from './parts.ts';",
        members: 'provides: [...list]',
      },
      'Object.values of a file': {
        parts: `export const a = ${PROVIDER}; export default ${PROVIDER};`,
        imports: "import * as all from './parts.ts';",
        members: 'provides: Object.values(all)',
      },
      'a factory function': {
        parts: `export const Job = defineJob('one.job', z.object({}));
          export function handlerOf(job) { return handleJob(job, {}, () => {}); }`,
        imports: "import { handlerOf, Job } from './parts.ts';",
        members: 'jobs: [handlerOf(Job)]',
      },
      're-exports': {
        parts: `export const { a, b } = { a: ${PROVIDER}, b: ${PROVIDER} }; export const c = ${PROVIDER};`,
        imports: "import { a, renamed } from './index.ts';",
        members: 'provides: [a, renamed]',
        files: {
          'modules/one/src/index.ts':
            "export * from './index.ts'; export * from './parts.ts'; export { c as renamed } from './parts.ts';",
        },
      },
      'a condition that does not hold now': {
        parts: "export const job = handleJob(defineJob('one.job', z.object({})), {}, () => {});",
        imports: "import { job } from './parts.ts';",
        members: 'jobs: process.env.NEVER_SET ? [job] : []',
      },
      'import()': {
        parts: `export const a = ${PROVIDER};`,
        members: "provides: [(await import('./parts.ts')).a]",
      },
      'a computed import()': {
        parts: `export const a = ${PROVIDER};`,
        members: "provides: [(await import('./parts' + '.ts')).a]",
      },
      'a provider that the host passes': {
        parts: `export const a = ${PROVIDER};`,
        imports: "export { a } from './parts.ts';",
        files: {
          'apps/host/src/main.ts':
            "import { a } from '@acme/one'; export const app = createApp({ provides: [a] });",
        },
      },
      'a provider in an entry for others': {
        parts: `export const fake = ${PROVIDER};`,
        files: {
          'modules/one/package.json': packageOf('one', {
            exports: { '.': './src/module.ts', './testing': './src/parts.ts' },
          }),
        },
      },
      'another function of the same name': {
        parts: 'function provide() {} provide(); new Set().subscribe?.();',
      },
    }),
  )('%s', async (_name, shape) => {
    const codes = (await workspaceWith(shape).findings()).map(({ code }) => code);
    // A host that imports from a module's entry breaks another rule.
    expect(codes.filter((code) => code !== 'import-internal')).toEqual([]);
  });
});

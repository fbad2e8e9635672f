import { join, relative } from 'node:path';
import { diagnostic, type LoadedModule, type Package, sourceFiles } from '@mortise/core/tooling';
import type { Finding } from './finding.ts';
import { ALL, type CoreCall, mentionOf, type Part } from './outline.ts';
import { SourceGraph } from './source-graph.ts';
import type { Source, Sources } from './sources.ts';

interface Definition {
  readonly source: Source;
  readonly part: Part;
  readonly call: CoreCall;
}

const PROVIDER = { noun: 'provider', list: 'provides' };
const KINDS = new Map([
  ['handleJob', { noun: 'job handler', list: 'jobs' }],
  ['subscribe', { noun: 'subscriber', list: 'subscribers' }],
  ['provide', PROVIDER],
  ['provideFrom', PROVIDER],
  ['credentialKind', PROVIDER],
]);

/** Finds what a module's source defines and its `defineModule` never gets. */
export function* checkRegistrations(
  modules: readonly LoadedModule[],
  sources: Sources,
): Generator<Finding> {
  const all = [...sources.values()].flat();
  const graph = new SourceGraph(all);
  const used = graph.reachableFrom(
    [...sources].flatMap(([owner, files]) => rootsOf(owner, files, graph)),
  );
  const withHandler = jobsWithHandler(all, graph);
  const handled = new Set(
    modules.flatMap(({ definition }) => (definition.jobs ?? []).map(({ job }) => job.name)),
  );

  for (const [owner, files] of sources) {
    const module = modules.find((each) => each.package?.directory === owner.directory);
    if (!module) continue;
    // A computed import() could lead to any file.
    const loadsAnything = files.some(({ outline }) =>
      outline.parts.some((part) => used.has(part) && part.loads.includes(undefined)),
    );
    for (const definition of definitionsIn(files)) {
      const { part, call } = definition;
      if (call.isDiscarded || !(used.has(part) || loadsAnything))
        yield* unregistered(module, definition);
      if (call.name === 'defineJob' && !withHandler.has(part))
        yield* unhandled(definition, handled);
    }
    yield* unregisteredMails(module);
  }
}

/** What is in use for certain: a module's definition, its statements, and all code outside modules. */
function rootsOf(owner: Package, files: readonly Source[], graph: SourceGraph): Part[] {
  const parts = files.flatMap(({ outline }) => outline.parts);
  if (!owner.mortise) return parts;
  const entries: Package['exports'] = { '.': 'src/module.ts', ...owner.exports };
  const exported = Object.entries(entries).flatMap(([path, entry]) => {
    const file = typeof entry === 'string' ? entry : entry?.default;
    if (!file || path === './contracts') return [];
    // An entry of the module's own, such as `./testing`, is for others to register.
    return graph.exportedBy(join(owner.directory, file), path === '.' ? 'default' : ALL);
  });
  return [...exported, ...parts.filter(({ names }) => names.length === 0)];
}

function definitionsIn(files: readonly Source[]): Definition[] {
  return files.flatMap((source) =>
    source.outline.parts.flatMap((part) => part.calls.map((call) => ({ source, part, call }))),
  );
}

/** Registered or not, since a handler that is not has a finding of its own. */
function jobsWithHandler(files: readonly Source[], graph: SourceGraph): Set<Part> {
  const handlers = definitionsIn(files).filter(({ call }) => call.name === 'handleJob');
  return new Set(
    handlers.flatMap(({ source, part, call }) => {
      const job = mentionOf(call.first);
      return job ? graph.declarationsOf(source, job) : part;
    }),
  );
}

function* unregistered(
  module: LoadedModule,
  { source, part, call }: Definition,
): Generator<Finding> {
  const kind = KINDS.get(call.name);
  if (!kind) return;
  const subject = mentionOf(call.first);
  const what = subject
    ? `The ${kind.noun} for ${subject.member ?? subject.name}`
    : `A ${kind.noun}`;
  const name = call.isDiscarded ? undefined : part.names.find((each) => each !== 'default');
  const moduleFile = relative(module.package?.directory ?? '', module.file);
  const message = `${what}${name ? `, in ${name},` : ''} is defined and never registered.`;
  const fix = `List it under "${kind.list}" in ${moduleFile}, or remove it.`;
  if (kind === PROVIDER)
    yield diagnostic('provider-unregistered', source.file, message, fix, 'warning');
  else if (call.name === 'subscribe')
    yield diagnostic('subscriber-unregistered', source.file, message, fix, 'warning');
  else yield diagnostic('job-unregistered', source.file, message, fix, 'warning');
}

function* unhandled(
  { source, call: { first } }: Definition,
  handled: ReadonlySet<string>,
): Generator<Finding> {
  if (first?.type !== 'Literal' || handled.has(String(first.value))) return;
  yield diagnostic(
    'job-unhandled',
    source.file,
    `No module handles the job "${first.value}", so enqueuing it fails.`,
    'Write a handler with handleJob, and list it under "jobs" in its module.',
    'warning',
  );
}

function* unregisteredMails({
  name,
  definition,
  directory = '',
}: LoadedModule): Generator<Finding> {
  const folder = join(directory, 'mail');
  const listed = Object.keys(definition.mails ?? {});
  const files = sourceFiles(folder, /\.liquid$/).filter(
    (file) => !listed.some((mail) => file.startsWith(`${mail}.`)),
  );
  const byMail = Map.groupBy(files, (file) => file.replace(/(\.[^./]+)?\.liquid$/, ''));
  for (const [mail, [first = '']] of byMail) {
    yield diagnostic(
      'mail-unregistered',
      join(folder, first),
      `The mail template "${name}/${mail}" is never registered, so sending it fails.`,
      `Add mails: { '${mail}': { sample: { … } } } to the module, or remove its files.`,
      'warning',
    );
  }
}

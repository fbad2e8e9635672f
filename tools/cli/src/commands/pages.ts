import type { App, PageRelease } from '@mortise/core';
import { PagePublisher, readRelease, SetupError } from '@mortise/core/tooling';
import { type Command, type Invocation, parse, table } from '../command.ts';
import { withApp } from '../workspace/with-app.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { moduleCommand } from './in-app.ts';

const MAX_NOTE_LENGTH = 200;
const STATES: Record<PageRelease['state'], string> = {
  served: 'served',
  replaced: 'replaced by a later release',
  rolledBack: 'rolled back',
  superseded: 'superseded by a deploy',
  unfit: 'does not fit the server',
};
const SUBCOMMANDS: Record<string, (invocation: Invocation) => Promise<string>> = {
  publish,
  rollback,
  list,
};

export const pages: Command = async (invocation) => {
  const [name = '', ...args] = invocation.args;
  const subcommand = Object.hasOwn(SUBCOMMANDS, name) ? SUBCOMMANDS[name] : undefined;
  if (subcommand) {
    invocation.print(await subcommand({ ...invocation, args }));
    return undefined;
  }
  // An app's own module may be called "pages".
  if (invocation.workspace.hostPackages().some(({ mortise }) => mortise?.module === 'pages'))
    return moduleCommand({ ...invocation, args: ['pages', ...invocation.args] });
  throw new SetupError('Run "mortise pages" with publish, rollback or list. See "mortise help".');
};

async function publish({ args, workspace }: Invocation): Promise<string> {
  const options = { tenant: { type: 'string', multiple: true }, note: { type: 'string' } } as const;
  const { positionals, values } = parse(args, options, 1);
  const { module, directory } = findModule(workspace, positionals[0]);
  const tenants = values.tenant ? slugsOf(values.tenant) : null;
  const note = values.note?.replace(/[\p{Cc}\s]+/gu, ' ').trim() || null;
  if (note && note.length > MAX_NOTE_LENGTH)
    throw new SetupError(`Shorten the note to ${MAX_NOTE_LENGTH} characters.`);
  const built = readRelease(module, directory);
  const { id, isNew } = await withoutMigrating(workspace, { withTenancy: !!tenants }, (app) =>
    app.get(PagePublisher).publish(built, { tenants, note }),
  );
  return isNew
    ? `Published release ${id} of ${module} to ${audienceOf(tenants)}.`
    : `Release ${id} of ${module} has these pages already.`;
}

async function rollback({ args, workspace }: Invocation): Promise<string> {
  const { positionals, values } = parse(args, { tenant: { type: 'string' } }, 1);
  const { module } = findModule(workspace, positionals[0]);
  const [tenant] = values.tenant === undefined ? [] : slugsOf([values.tenant]);
  return withoutMigrating(workspace, {}, async (app) => {
    const releases = app.get(PagePublisher);
    const ofModule = async () => (await releases.list()).filter((each) => each.module === module);
    const last = (await ofModule()).find(
      ({ rolledBackAt, tenants }) =>
        !rolledBackAt && (!tenant || !tenants || tenants.includes(tenant)),
    );
    if (!last || (tenant && !last.tenants)) {
      const whose = tenant ? ` for ${tenant} alone` : '';
      throw new SetupError(
        `${module} has no release${whose} to roll back. See "mortise pages list".`,
      );
    }
    await releases.rollBack(last.id);
    const served = (await ofModule()).filter(({ state }) => state === 'served');
    const rest = served.length > 0 ? 'Everyone else' : 'Everyone';
    return [
      `Rolled back release ${last.id} of ${module}.`,
      ...served.map(({ id, tenants }) => `Release ${id} is served to ${audienceOf(tenants)}.`),
      ...(served.some(({ tenants }) => !tenants) ? [] : [`${rest} gets the installed pages.`]),
    ].join('\n');
  });
}

async function list({ args, workspace }: Invocation): Promise<string> {
  const [name] = parse(args, {}, 1).positionals;
  const module = name && findModule(workspace, name).module;
  const all = await withoutMigrating(workspace, {}, (app) => app.get(PagePublisher).list());
  const releases = all.filter((each) => !module || each.module === module);
  if (releases.length === 0) return 'There are no releases, so the installed pages are served.';
  const rows = releases.map((release) => [
    String(release.id),
    release.module,
    release.bundleId,
    `${release.publishedAt.toISOString().slice(0, 19)}Z`,
    audienceOf(release.tenants),
    STATES[release.state],
    release.note ?? '',
  ]);
  return [
    table([['RELEASE', 'MODULE', 'BUNDLE', 'PUBLISHED', 'FOR', 'STATE', 'NOTE'], ...rows]),
    ...releases.flatMap(({ id, differences }) => differences.map((each) => `${id}: ${each}`)),
  ].join('\n');
}

function findModule(workspace: Workspace, name = ''): { module: string; directory: string } {
  const packages = workspace.hostPackages();
  const module = name.trim().toLowerCase();
  const found = packages.find(({ mortise }) => mortise?.module === module);
  if (found) return { module, directory: found.directory };
  const names = packages.map(({ mortise }) => mortise?.module).join(', ');
  const cause = module ? `The host has no module "${name}".` : 'Name a module.';
  throw new SetupError(`${cause} Its modules are ${names}.`);
}

/** An unset variable in a pipeline must not turn a release for one tenant into one for all. */
function slugsOf(given: readonly string[]): string[] {
  const slugs = given.flatMap((each) => each.split(',')).map((slug) => slug.trim().toLowerCase());
  if (slugs.includes('')) throw new SetupError('--tenant is blank. Name a slug, or leave it out.');
  return [...new Set(slugs)].sort();
}

function audienceOf(tenants: readonly string[] | null): string {
  return tenants?.join(', ') ?? 'all tenants';
}

/** This checkout may be ahead of the code that is running. */
function withoutMigrating<T>(
  workspace: Workspace,
  { withTenancy }: { withTenancy?: boolean },
  work: (app: App) => Promise<T>,
): Promise<T> {
  // The tenants module looks a slug up only while tenancy is on, and a pipeline need not say that it is.
  const environment = withTenancy ? { MORTISE_MULTI_TENANT: 'true' } : {};
  const run = (app: App) => app.run(() => work(app)).catch(explainMissingTables);
  return withApp(workspace, run, { environment, migrations: false });
}

function explainMissingTables(error: Error): never {
  if (!/relation "mortise\.\w+" does not exist/.test(error.message)) throw error;
  throw new SetupError(
    'No host of this version has run on this database. Check DATABASE_URL, or start a host first.',
  );
}

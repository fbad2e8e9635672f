import { SetupError } from '@mortise/core/tooling';
import { type Command, table } from './command.ts';
import { type Environment, Workspace } from './workspace/workspace.ts';

interface Process {
  readonly cwd: string;
  print(text: string): void;
  readEnvironment(file: string): Environment;
}

// Loaded on demand, so that listing the routes does not wait for Vite.
const COMMANDS: Record<string, () => Promise<Command>> = {
  backup: async () => (await import('./commands/backup.ts')).backup,
  doctor: async () => (await import('./commands/doctor.ts')).doctor,
  graph: async () => (await import('./commands/inspect.ts')).graph,
  migrate: async () => (await import('./commands/migrate.ts')).migrate,
  migration: async () => (await import('./commands/migration.ts')).migration,
  modules: async () => (await import('./commands/inspect.ts')).modules,
  openapi: async () => (await import('./commands/openapi.ts')).openapi,
  pages: async () => (await import('./commands/pages.ts')).pages,
  restore: async () => (await import('./commands/backup.ts')).restore,
  routes: async () => (await import('./commands/inspect.ts')).routes,
  seed: async () => (await import('./commands/in-app.ts')).seed,
  serve: async () => (await import('./serve/serve.ts')).serve,
};

const USAGE = table([
  ['mortise doctor [--json] [--fix]', 'Check the workspace without serving'],
  [
    'mortise modules | routes | graph',
    'List the modules, list the routes, or print a Mermaid diagram',
  ],
  ['mortise migration <module> "<message>"', "Write a migration from the module's models"],
  ['    [--rename table.old=new] [--allow-data-loss] [--concurrently]', ''],
  ['mortise migrate [status]', 'Apply the pending migrations, or list them'],
  ['mortise migrate down <module> [--to <name>|base]', "Undo the module's last migration, or more"],
  ['mortise openapi [--out <folder>]', 'Write the OpenAPI document and a typed client'],
  ['mortise pages publish <module>', "Release a module's built pages to every host"],
  ['    [--tenant <slug>] [--note <text>]', ''],
  ['mortise pages rollback <module> [--tenant <slug>]', "Withdraw the module's last release"],
  ['mortise pages list [module]', 'List the releases'],
  ['mortise backup [file] [--files]', 'Save the database, and with --files the local uploads'],
  ['mortise restore <file>', 'Fill an empty database from a backup'],
  ['mortise new <folder> [--modules a,b]', 'Create a project that depends on the packages'],
  ['    [--packages <folder>]', ''],
  ['mortise seed [module] [--tenant <slug>]', 'Run the seeders'],
  ['mortise serve', 'Serve, rebuild and restart while you edit'],
  ['mortise <module> [command]', "Run or list a module's own commands"],
]);

export async function runCli(
  argv: readonly string[],
  { cwd, print, readEnvironment }: Process,
): Promise<number> {
  const [name, ...args] = argv;
  if (!name || name === 'help' || argv.includes('--help') || argv.includes('-h')) {
    print(USAGE);
    return 0;
  }
  if (name === 'new') return (await import('@mortise/create')).createProject(args, cwd, print);
  const workspace = Workspace.around(cwd, readEnvironment);
  const command = await load(name);
  if (command) return (await command({ args, workspace, print })) ?? 0;
  const { moduleCommand } = await import('./commands/in-app.ts');
  return (await moduleCommand({ args: argv, workspace, print })) ?? 0;
}

/** A production install lacks the build tools that the development commands import. */
async function load(name: string): Promise<Command | undefined> {
  if (!Object.hasOwn(COMMANDS, name)) return undefined;
  try {
    return await COMMANDS[name]?.();
  } catch (error) {
    const [, missing] = /^Cannot find package '(.+?)'/.exec((error as Error).message) ?? [];
    if (!missing) throw error;
    throw new SetupError(
      `"mortise ${name}" is for development, and needs ${missing}. Run "npm install --include=dev".`,
    );
  }
}

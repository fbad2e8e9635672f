import { migrationsOf, SetupError } from '@mortise/core/tooling';
import { Migrator } from '@mortise/db/tooling';
import { type Command, parse, table } from '../command.ts';
import type { Workspace } from '../workspace/workspace.ts';

export const migrate: Command = async ({ args, workspace, print }) => {
  const {
    positionals: [verb, module],
    values,
  } = parse(args, { to: { type: 'string' } }, 2);
  const isDown = verb === 'down' && module;
  const isUpOrStatus = (!verb || verb === 'status') && !module && !values.to;
  if (!isDown && !isUpOrStatus) {
    throw new SetupError(
      'Write "mortise migrate", "mortise migrate status" or "mortise migrate down <module> [--to <name>|base]".',
    );
  }
  const modules = await workspace.modules();
  await workspace.withDatabase(modules, async (database) => {
    const migrator = new Migrator(database, migrationsOf(modules));
    if (verb === 'status') {
      const rows = (await migrator.status()).flatMap(({ module, applied, pending }) => [
        ...applied.map((name) => [module, name, 'applied']),
        ...pending.map((name) => [module, name, 'pending']),
      ]);
      return print(table(rows));
    }
    const done = await (module ? migrator.down(module, values.to) : migrator.up());
    print(
      done.map((name) => `${module ? 'Undid' : 'Applied'} ${name}`).join('\n') ||
        'There was nothing to do.',
    );
  });
  return undefined;
};

export async function eraseModuleData(workspace: Workspace, name: string): Promise<void> {
  const names = workspace.hostPackages().map(({ mortise }) => ({ name: mortise?.module ?? '' }));
  await workspace.withDatabase([...names, { name }], (database) =>
    new Migrator(database, []).erase(name),
  );
}

import { coerce, SetupError } from '@mortise/core/tooling';
import { type Command, parse, table } from '../command.ts';
import { withApp } from '../workspace/with-app.ts';

export const seed: Command = async ({ args, workspace, print }) => {
  const {
    positionals: [name],
    values,
  } = parse(args, { tenant: { type: 'string' } }, 1);
  const modules = name ? [await workspace.module(name)] : await workspace.modules();
  const seeded = modules.filter(({ definition }) => definition.seeders?.length);
  await withApp(workspace, async (app) => {
    for (const module of seeded) {
      for (const seeder of module.definition.seeders ?? [])
        await app.run(seeder, { tenantId: values.tenant ?? 'default' });
    }
  });
  print(
    seeded.length > 0
      ? `Seeded ${seeded.map((module) => module.name).join(', ')}.`
      : 'There are no seeders to run.',
  );
  return undefined;
};

export const moduleCommand: Command = async ({
  args: [moduleName = '', name = '', ...args],
  workspace,
  print,
}) => {
  const { commands = {} } = (await workspace.module(moduleName)).definition;
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!command) {
    const usage = Object.entries(commands).map(([each, { options, summary }]) => [
      [
        'mortise',
        moduleName,
        each,
        ...Object.keys(options.shape).map((option) => `[--${option} …]`),
      ].join(' '),
      summary,
    ]);
    print(table(usage) || `${moduleName} has no commands.`);
    return name ? 1 : 0;
  }
  const { values } = parse(
    args,
    Object.fromEntries(
      Object.keys(command.options.shape).map((option) => [option, { type: 'string' as const }]),
    ),
  );
  const { data: options, error } = command.options.safeParse(coerce(command.options, values));
  if (error)
    throw new SetupError(
      error.issues.map(({ path, message }) => `--${path.join('.')}: ${message}.`).join('\n'),
    );
  print(
    await withApp(workspace, (app) =>
      app.run({
        uses: command.uses ?? {},
        run: (services) => command.handle({ ...services, options }),
      }),
    ),
  );
  return 0;
};

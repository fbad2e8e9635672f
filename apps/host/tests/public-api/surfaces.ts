import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '@mortise/cli';
import { routesOf } from '@mortise/core/tooling';

const item = (name, members = [], comment = '') => ({ name, members, comment });

/** The commands of `mortise help` and of the modules, and the generators, with their flags. */
export async function describeCommands({ root, modules }) {
  let help = '';
  await runCli(['help'], { print: (text) => (help = text) });
  const own = help
    .replace(/ {2,}[A-Z].*/g, '')
    .split(/\n(?=mortise)/)
    .flatMap((usage) => {
      const names = usage
        .replace(/\[.*?\]|<.*?>/g, '')
        .split('|')
        .map(
          (part) =>
            part
              .replace(/mortise|"/g, '')
              .trim()
              .split(/\s/)[0],
        );
      return names.filter(Boolean).map((name) => ({ name, flags: usage.match(/--[\w-]+/g) ?? [] }));
    });
  const plugin = (file) => JSON.parse(readFileSync(join(root, 'tools/nx-plugin', file), 'utf8'));
  const flagOf = (option) => `--${option.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  return [
    ...[...Map.groupBy(own, ({ name }) => name)].map(([name, forms]) =>
      item(
        `mortise ${name}`,
        forms.flatMap(({ flags }) => flags),
      ),
    ),
    ...modules.flatMap(({ name, definition }) =>
      Object.entries(definition.commands ?? {}).map(([command, { options }]) =>
        item(`mortise ${name} ${command}`, Object.keys(options.shape).map(flagOf)),
      ),
    ),
    ...Object.entries(plugin('generators.json').generators).map(([name, { schema }]) =>
      item(`nx generate ${name}`, Object.keys(plugin(schema).properties).map(flagOf)),
    ),
  ];
}

export function describeVariables({ root }) {
  const names = globSync('{libs,modules}/*/src/**/*.ts', { cwd: root }).flatMap(
    (file) =>
      readFileSync(join(root, file), 'utf8').match(
        /(?<=^ +)[A-Z][A-Z\d_]+(?=: (z\b|text|field|Password|\w+Url))/gm,
      ) ?? [],
  );
  return [...new Set(names)].sort().map((name) => item(name));
}

export function describeRoutes({ modules }) {
  return modules
    .flatMap(routesOf)
    .sort((a, b) => `${a.path} ${a.method}`.localeCompare(`${b.path} ${b.method}`, 'en'))
    .map(({ method, path, access }) => item(`${method} ${path}`, [], access));
}

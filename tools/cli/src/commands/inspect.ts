import { MemberDirectory } from '@mortise/core';
import { Member } from '@mortise/core/contracts';
import {
  accessOf,
  dependenciesOf,
  entitiesOf,
  needsOf,
  routesOf,
  startOrder,
} from '@mortise/core/tooling';
import { type Command, parse, table } from '../command.ts';

export const modules: Command = async ({ args, workspace, print }) => {
  parse(args, {});
  const rows = [...dependenciesOf(startOrder(await workspace.modules()))].map(
    ([module, { required, optional }]) => [
      module.name,
      module.version,
      [...required.map(({ name }) => name), ...optional.map(({ name }) => `(${name})`)].join(', '),
    ],
  );
  print(table([['MODULE', 'VERSION', 'NEEDS (OPTIONALLY)'], ...rows]));
  return undefined;
};

export const routes: Command = async ({ args, workspace, print }) => {
  parse(args, {});
  const all = await workspace.modules();
  const rows = [
    ...all
      .flatMap(routesOf)
      .map(({ method, path, access, module }) => [method, path, access, module.name]),
    ...all.flatMap(({ name, definition: { router } }) =>
      router ? [['*', `${router.prefix}/…`, accessOf(router), name]] : [],
    ),
  ];
  print(
    table([
      ['METHOD', 'PATH', 'WHO MAY CALL', 'MODULE'],
      ...rows.sort((a, b) => `${a[1]}`.localeCompare(`${b[1]}`)),
    ]),
  );
  return undefined;
};

/**
 * Solid arrows lead to a contract's provider, dotted ones to an event's subscriber, and thick ones to
 * the module of an entity that a model refers to.
 */
export const graph: Command = async ({ args, workspace, print }) => {
  parse(args, {});
  const all = await workspace.modules();
  const id = (name: string) => `m_${name.replaceAll('-', '_')}`;
  const edges = all.flatMap((from) =>
    all
      .filter((to) => to !== from)
      .flatMap((to) => {
        const { provides = [], subscribers = [] } = to.definition;
        const contracts = needsOf(from).filter(({ name }) =>
          provides.some(({ contract }) => contract.name === name),
        );
        const events = (from.definition.publishes ?? []).filter(({ name }) =>
          subscribers.some(({ event }) => event.name === name),
        );
        const entities = entitiesOf(from).filter(({ name }) =>
          name === Member.name
            ? provides.some(({ contract }) => contract.name === MemberDirectory.name)
            : to.tables.some(({ table }) => table.fullName === name),
        );
        return [
          ...contracts.map(
            ({ name, mode }) =>
              `${id(from.name)} -->|"${name}${mode === 'required' ? '' : '?'}"| ${id(to.name)}`,
          ),
          ...entities.map(({ name }) => `${id(from.name)} ==>|"${name}"| ${id(to.name)}`),
          ...events.map(({ name }) => `${id(from.name)} -.->|"${name}"| ${id(to.name)}`),
        ];
      }),
  );
  print(
    ['flowchart LR', ...all.map(({ name }) => `${id(name)}["${name}"]`), ...new Set(edges)].join(
      '\n  ',
    ),
  );
  return undefined;
};

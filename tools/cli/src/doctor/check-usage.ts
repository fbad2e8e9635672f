import { join } from 'node:path';
import {
  choiceKeysOf,
  diagnostic,
  headingKeyOf,
  type LoadedModule,
  loadCore,
  permissionsOf,
  titleKeyOf,
} from '@mortise/core/tooling';
import type { Finding } from './finding.ts';
import type { Source, Sources } from './sources.ts';

const TAKES_MESSAGE_KEY = /^((t|useT|super|\w+Error)\(\)|success|label|group|description)$/;
const DECLARED_BY_CALL: Record<string, 'permission' | 'flag' | 'setting'> = {
  'can()': 'permission',
  'useCan()': 'permission',
  'useFlag()': 'flag',
  'defineFlag()': 'flag',
  'defineSetting()': 'setting',
};

/** Compares the names in string literals with those that modules declare. */
export function* checkUsage(
  modules: readonly LoadedModule[],
  sources: Sources,
): Generator<Finding> {
  const withCore = [loadCore(), ...modules];
  const messages = new Set(withCore.flatMap(messageKeys));
  const declared = {
    permission: modules.flatMap(({ definition }) =>
      permissionsOf(definition.permissions).map(({ name }) => name),
    ),
    flag: modules.flatMap(({ definition }) => (definition.flags ?? []).map(({ key }) => key)),
    setting: modules.flatMap(({ definition }) => (definition.settings ?? []).map(({ key }) => key)),
  };
  const isMessageKey = (text: string) =>
    /^[\w.-]+$/.test(text) && withCore.some(({ name }) => text.startsWith(`${name}.`));

  for (const [owner, files] of sources) {
    const module = modules.find((each) => each.package?.directory === owner.directory);
    if (!module) continue;
    for (const { file, named } of files) {
      for (const { name, text } of named) {
        const kind = Object.hasOwn(DECLARED_BY_CALL, name) && DECLARED_BY_CALL[name];
        if (kind && !declared[kind].includes(text)) {
          yield diagnostic(
            `${kind}-undeclared`,
            file,
            `No module declares the ${kind} "${text}".`,
            `Add it to the ${kind}s of its module, or correct the name.`,
          );
        }
        if (
          TAKES_MESSAGE_KEY.test(name) &&
          (name === 't()' || isMessageKey(text)) &&
          !messages.has(text)
        ) {
          yield diagnostic(
            'translation-missing',
            file,
            `There is no English text for ${text}.`,
            'Add it to locales/en.json, or correct the key.',
          );
        }
      }
    }
    yield* unusedMessages(module, [...sources.values()].flat());
  }
}

function* unusedMessages(module: LoadedModule, files: readonly Source[]): Generator<Finding> {
  const strings = new Set([...files.flatMap((file) => file.strings), ...keysOfLists(module)]);
  const prefixes = files
    .flatMap((file) => file.prefixes)
    .filter((prefix) => prefix.startsWith(`${module.name}.`));
  for (const key of new Set(messageKeys(module))) {
    if (strings.has(key) || prefixes.some((prefix) => key.startsWith(prefix))) continue;
    yield diagnostic(
      'translation-unused',
      join(module.directory ?? '', 'locales/en.json'),
      `No code uses ${key}.`,
      'Remove it from every language.',
      'warning',
    );
  }
}

/** A list finds its title and headings by convention, so no code names them. */
function keysOfLists({ definition }: LoadedModule): string[] {
  return (definition.lists ?? []).flatMap((list) => [
    titleKeyOf(list),
    ...list.columns.flatMap((column) => [
      headingKeyOf(list, column),
      ...choiceKeysOf(list, column).values(),
    ]),
  ]);
}

function messageKeys({ catalogs }: LoadedModule): string[] {
  return Object.keys(catalogs.get('en') ?? {}).map((key) =>
    key.replace(/_(zero|one|two|few|many|other)$/, ''),
  );
}

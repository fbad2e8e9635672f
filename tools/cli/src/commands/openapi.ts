import { mkdirSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { createClient } from '@hey-api/openapi-ts';
import { describeApi, readConfig, routesOf } from '@mortise/core/tooling';
import { type Command, parse } from '../command.ts';

export const openapi: Command = async ({ args, workspace, print }) => {
  const { values } = parse(args, { out: { type: 'string', default: 'dist/api' } });
  const directory = resolve(workspace.root, values.out);
  const document = describeApi(
    (await workspace.modules()).flatMap(routesOf),
    readConfig(workspace.environment).MORTISE_APP_NAME,
  );
  const file = join(directory, 'openapi.json');
  mkdirSync(directory, { recursive: true });
  writeFileSync(file, `${JSON.stringify(document, null, 2)}\n`);
  // With extensions in its imports, Node runs the client as it is.
  await createClient({
    input: file,
    output: { path: join(directory, 'client'), module: { extension: '.ts' } },
    logs: { level: 'silent', file: false },
  });
  print(`Wrote ${relative(workspace.root, file)}, and a typed client in client/ beside it.`);
  return undefined;
};

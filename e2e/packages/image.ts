import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join, matchesGlob, relative } from 'node:path';
import { runIn, usersEnvironment } from './shell.ts';

/**
 * Follows a project's Dockerfile without a container engine: `/app` and `/data` are folders in
 * `root`, and this Node replaces the base image's. An unknown instruction fails.
 */
export async function buildImage(context, root) {
  const bin = join(root, 'bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(process.execPath, join(bin, 'node'));
  const image = {
    directory: join(root, 'app'),
    environment: { PATH: bin + delimiter + usersEnvironment().PATH },
  };
  const inRoot = (text) => text.replace(/(?<=^|[ =])\/(app|data)\b/g, `${root}/$1`);
  const linesOf = (file) =>
    readFileSync(join(context, file), 'utf8')
      .split('\n')
      .filter((line) => /^[^#]/.test(line));
  const ignored = linesOf('.dockerignore');
  const isCopied = (path) =>
    !ignored.some((pattern) => matchesGlob(relative(context, path), pattern));

  const instructions = {
    FROM(base) {
      if (!base.startsWith(`node:${Number.parseInt(process.versions.node, 10)}-`))
        throw new Error(`This Node is not that of ${base}.`);
    },
    COPY(paths) {
      // A later stage takes the folder over as it is.
      if (paths !== '--from=build /app .')
        cpSync(context, image.directory, { recursive: true, filter: isCopied });
    },
    // The image's user does not exist here.
    RUN: (command) =>
      runIn(image.directory, inRoot(command).replace('-o node', ''), image.environment),
    ENV(pairs) {
      for (const pair of inRoot(pairs).split(' ')) {
        const [name, value] = pair.split('=');
        image.environment[name] = value;
      }
    },
    CMD(command) {
      image.command = JSON.parse(command);
    },
    HEALTHCHECK(command) {
      image.healthCheck = command.replace(/^CMD /, '');
    },
    ...Object.fromEntries(['WORKDIR', 'USER', 'VOLUME', 'EXPOSE'].map((name) => [name, () => {}])),
  };
  for (const line of linesOf('Dockerfile')) {
    const [, name, rest] = /^(\w+) (.*)/.exec(line);
    await instructions[name](rest);
  }
  return image;
}

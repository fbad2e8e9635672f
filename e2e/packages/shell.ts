import { exec } from 'node:child_process';
import { delimiter } from 'node:path';

/** As a user's shell would have it, with nothing of this checkout on its path. */
export function usersEnvironment() {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(NX_|npm_(?!config_(registry|cache|userconfig))|PW_|FORCE_COLOR|INIT_CWD)/.test(name),
  );
  const PATH = process.env.PATH.split(delimiter)
    .filter((entry) => !entry.includes('node_modules'))
    .join(delimiter);
  return {
    ...Object.fromEntries(inherited),
    PATH,
    NO_COLOR: '1',
    NX_DAEMON: 'false',
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
}

export function runIn(cwd, command, variables = {}) {
  const env = { ...usersEnvironment(), ...variables };
  return new Promise((resolve, reject) => {
    exec(command, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      error ? reject(new Error(`${command} failed:\n${stdout}${stderr}`)) : resolve(stdout),
    );
  });
}

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir, userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { chromium, type LaunchOptions } from '@playwright/test';

/**
 * Returns Playwright's launch options for the first browser that it finds: `CHROMIUM_PATH`,
 * Playwright's own, on x64 Linux the one that npm installed, Chromium on the `PATH`, or Chrome.
 *
 * @example
 * ```ts
 * import { browserOptions } from '@mortise/testing/playwright';
 * import { defineConfig } from '@playwright/test';
 *
 * export default defineConfig({ use: { launchOptions: await browserOptions() } });
 * ```
 */
export async function browserOptions(): Promise<LaunchOptions> {
  const found = [process.env.CHROMIUM_PATH, chromium.executablePath()].find(
    (path) => path && existsSync(path),
  );
  if (found) return { executablePath: found };
  if (process.platform === 'linux' && process.arch === 'x64') return packagedChromium();
  const onPath = spawnSync('sh', ['-c', 'command -v chromium || command -v chromium-browser'], {
    encoding: 'utf8',
  }).stdout?.trim();
  return onPath ? { executablePath: onPath } : { channel: 'chrome' };
}

/** It comes with the libraries and fonts that a bare machine lacks. */
async function packagedChromium(): Promise<LaunchOptions> {
  // The package unpacks into the temporary folder, where another user's copy may be in the way.
  const home = join(tmpdir(), `mortise-chromium-${userInfo().uid}`);
  const originalTmpdir = process.env.TMPDIR;
  mkdirSync(home, { recursive: true });
  process.env.TMPDIR = home;
  try {
    const { default: packaged, inflate } = await import('@sparticuz/chromium');
    const executablePath = await packaged.executablePath();
    const lacksLibraries = spawnSync(executablePath, ['--version']).status !== 0;
    const bin = join(
      dirname(createRequire(import.meta.url).resolve('@sparticuz/chromium')),
      '../bin',
    );
    const libraries = lacksLibraries && {
      LD_LIBRARY_PATH: join(await inflate(join(bin, 'al2023.tar.br')), 'lib'),
    };
    const fonts = !existsSync('/etc/fonts') && { FONTCONFIG_PATH: join(home, 'fonts') };
    return {
      executablePath,
      args: ['--disable-gpu'],
      env: { ...process.env, ...libraries, ...fonts },
    };
  } finally {
    if (originalTmpdir === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = originalTmpdir;
  }
}

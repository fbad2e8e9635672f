import { extname, join } from 'node:path';
import { build, type Rolldown } from 'vite';

export const WAITING_PAGE =
  '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>The host is down</title><script type="module" src="/_dev/client.js"></script>';

/** Bundles `client/` as one script, so that it has run before React loads. */
export async function buildClientScript(): Promise<string> {
  // `.js` once this package is packed.
  const entry = join(import.meta.dirname, `client/main${extname(import.meta.filename)}`);
  const result = await build({
    configFile: false,
    root: import.meta.dirname,
    publicDir: false,
    mode: 'development',
    logLevel: 'silent',
    define: { 'process.env.NODE_ENV': '"development"' },
    build: {
      write: false,
      minify: false,
      lib: { entry, formats: ['es'] },
      rolldownOptions: { external: ['@inertiajs/react'] },
    },
  });
  return ([result].flat() as Rolldown.RolldownOutput[])[0]?.output[0].code ?? '';
}

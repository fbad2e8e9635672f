import { readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { SetupError } from '../../kernel/errors/setup-error.ts';

const EXTENSIONS = ['svg', 'png', 'ico', 'webp', 'avif', 'jpg', 'jpeg', 'gif'];
const MAX_BYTES = 1024 * 1024;

export interface Image {
  readonly extension: string;
  readonly content: Buffer;
}

/** The host's own images. */
export interface Branding {
  readonly logo?: Image;
  readonly favicon?: Image;
}

export function readBranding(
  { logo, favicon }: { logo?: string; favicon?: string },
  directory = '.',
): Branding {
  return {
    logo: logo ? readImage('logo', resolve(directory, logo)) : undefined,
    favicon: favicon ? readImage('favicon', resolve(directory, favicon)) : undefined,
  };
}

function readImage(option: string, file: string): Image {
  const refuse = (cause: string) =>
    new SetupError(`The option "${option}" names ${file}, ${cause}`);
  const extension = extname(file).slice(1).toLowerCase();
  if (!EXTENSIONS.includes(extension))
    throw refuse(`which is no image. Use one of ${EXTENSIONS.join(', ')}.`);
  let content: Buffer;
  try {
    content = readFileSync(file);
  } catch {
    throw refuse("which cannot be read. Give the path of a file, from the host's folder.");
  }
  if (content.length > MAX_BYTES) throw refuse('which is larger than 1 MiB. Make it smaller.');
  return { extension, content };
}

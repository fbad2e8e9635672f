import { type FileHandle, link, mkdir, open, readdir, rm } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { DbError } from '../../errors/errors.ts';
import { type FileChunk, readLines } from './format.ts';

/** Directories on this machine, by the name that they have in a backup. */
export type Folders = Readonly<Record<string, string>>;

const CHUNK_BYTES = 512 * 1024;

/** A file that is deleted meanwhile is left out, as is a folder that was never created. */
export async function* fileChunks(folders: Folders): AsyncGenerator<FileChunk> {
  for (const [folder, directory] of Object.entries(folders)) {
    const entries = await unlessMissing(
      readdir(directory, { recursive: true, withFileTypes: true }),
    );
    for (const entry of entries ?? []) {
      const source = join(entry.parentPath, entry.name);
      const handle = entry.isFile() ? await unlessMissing(open(source)) : undefined;
      if (!handle) continue;
      const path = relative(directory, source).replaceAll(sep, '/');
      for await (const bytes of handle.createReadStream({ highWaterMark: CHUNK_BYTES })) {
        yield { folder, path, base64: bytes.toString('base64') };
      }
      yield { folder, path, base64: null };
    }
  }
}

/** Writes the backup's files of the given folders. A file that is there already stays as it is. */
export async function restoreFiles(file: string, folders: Folders): Promise<void> {
  let partial: { handle: FileHandle; path: string } | undefined;
  const discardPartial = async () => {
    await partial?.handle.close();
    if (partial) await rm(partial.path, { force: true });
    partial = undefined;
  };
  try {
    for await (const { folder, path, base64 } of readLines<FileChunk>(file)) {
      const directory = Object.hasOwn(folders, folder) && folders[folder];
      if (!directory) continue;
      const target = placeIn(directory, path);
      partial ??= await openBeside(target);
      if (base64 !== null) {
        await partial.handle.writeFile(base64, 'base64');
        continue;
      }
      await partial.handle.sync();
      await link(partial.path, target).catch(
        (error) => error.code === 'EEXIST' || Promise.reject(error),
      );
      await discardPartial();
    }
  } catch (error) {
    const { code, syscall, path } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new DbError(
      'restore_unwritable',
      `${path ?? 'A file'} cannot be written (${code}). The database is untouched, so fix that and restore again.`,
    );
  } finally {
    await discardPartial();
  }
}

async function openBeside(target: string): Promise<{ handle: FileHandle; path: string }> {
  await mkdir(dirname(target), { recursive: true, mode: 0o700 });
  const path = `${target}.${process.pid}.partial`;
  return { handle: await open(path, 'w', 0o600), path };
}

function placeIn(directory: string, path: string): string {
  if (!path.split(/[/\\]/).includes('..')) return join(directory, path);
  throw new DbError(
    'backup_unreadable',
    `The backup names "${path}", which is outside its folder.`,
  );
}

async function unlessMissing<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    const { code, path } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return undefined;
    throw new DbError(
      'backup_file_unreadable',
      `${path} cannot be read (${code}). Back up as the user that runs the host.`,
    );
  }
}

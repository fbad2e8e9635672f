import { NotFoundError } from '@mortise/core';
import { Repository } from '@mortise/db';
import { Folder } from './models/folder.ts';

const MAX_LISTED = 500;

export const folders = new Repository(Folder, {
  notFound: () => new NotFoundError('file-storage.errors.noFolder'),
});

export async function foldersIn(parentId: string | undefined): Promise<Folder[]> {
  return Folder.query()
    .where({ parentId: parentId ?? null })
    .orderBy('name')
    .limit(MAX_LISTED);
}

/** From the top down to the folder itself. */
export async function pathTo(id: string | null | undefined): Promise<Folder[]> {
  if (!id) return [];
  const folder = await folders.get(id);
  return [...(await pathTo(folder.parentId)), folder];
}

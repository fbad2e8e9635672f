import { mkdtempSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A temporary folder from which a migration can import `@mortise/db`. */
export function newMigrationFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'migrations-'));
  symlinkSync(join(import.meta.dirname, '../../../../node_modules'), join(folder, 'node_modules'));
  return folder;
}

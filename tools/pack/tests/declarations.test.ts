import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../../..');

test('every type that packing has to declare can be named', async () => {
  const args = ['node_modules/.bin/tsc', '-p', 'tools/pack/tsconfig.emit.json', '--noEmit'];
  const result = await promisify(execFile)(process.execPath, args, { cwd: ROOT }).catch(
    (error) => error,
  );
  expect(result.stdout).toBe('');
  expect(result.code).toBeUndefined();
});

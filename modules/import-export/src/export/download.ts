import { fileResponse } from '@mortise/core';
import type { FileFormat } from '../files/cell.ts';
import { type Output, writeFile } from '../files/write-file.ts';

/** The name's extension gives the media type. */
export function download(
  name: string,
  format: FileFormat,
  output: Output,
): ReturnType<typeof fileResponse> {
  return fileResponse(() => writeFile(format, output), { name: `${name}.${format}` });
}

import { defineSetting } from '@mortise/core/contracts';

export const MEGABYTE = 1_000_000;
export const MAX_COLUMNS = 200;
export const MAX_CELL_LENGTH = 100_000;
export const MAX_UNPACKED_MEGABYTES = 200;
/** A workbook's shared strings are held in memory while it is read. */
export const MAX_SHARED_STRINGS_MEGABYTES = 50;
export const MAX_UNFINISHED_IMPORTS = 20;
export const RETENTION_DAYS = 7;

// Application-wide, since they protect the hosts that all tenants share.
const limit = { group: 'import-export.title', scope: 'application' } as const;

export const maxMegabytes = defineSetting({
  ...limit,
  key: 'import-export.maxMegabytes',
  label: 'import-export.settings.maxMegabytes',
  type: 'number',
  min: 1,
  max: MAX_UNPACKED_MEGABYTES,
  default: 25,
});

export const maxRows = defineSetting({
  ...limit,
  key: 'import-export.maxRows',
  label: 'import-export.settings.maxRows',
  type: 'number',
  min: 1,
  max: 1_000_000,
  default: 200_000,
});

import { z } from 'zod';

/** Whether something concerns the current tenant, or the platform as a whole. */
export const Level = z.enum(['tenant', 'platform']);
/** `tenant` or `platform`. */
export type Level = z.output<typeof Level>;

/** The schema of the query `?level=platform`, which defaults to `tenant`. */
export const AtLevel = z.object({ level: Level.default('tenant') });

/** The tenant id of platform-wide rows. No slug can name it, so row-level security guards them too. */
export const PLATFORM = '(platform)';

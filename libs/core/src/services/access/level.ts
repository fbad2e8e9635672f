import { z } from 'zod';

/** Whether something concerns the current tenant, or the platform as a whole. */
export const Level = z.enum(['tenant', 'platform']);
export type Level = z.output<typeof Level>;

/** The query `?level=platform`. */
export const AtLevel = z.object({ level: Level.default('tenant') });

/** Platform-wide rows belong to this tenant, which no slug can name, so policies guard them too. */
export const PLATFORM = '(platform)';

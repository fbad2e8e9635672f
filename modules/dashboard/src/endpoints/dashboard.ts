import { endpoint, Registry, view } from '@mortise/core';
import { z } from 'zod';
import { DASHBOARD_CARDS } from '../contracts.ts';

// The home page is open to every signed-in user. Each card has its own permission.
export const home = view({ route: 'GET /', page: 'dashboard/home', anyUser: true });

export const listCards = endpoint({
  route: 'GET /cards',
  anyUser: true,
  returns: z.array(z.object({ component: z.string() })),
  uses: { registry: Registry },
  handle: async ({ registry }) =>
    (await registry.slots()).filter(({ slot }) => slot === DASHBOARD_CARDS),
});

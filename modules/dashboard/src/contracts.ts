/**
 * The name of the slot on the home page. A component in it renders one `Card` and gets no props.
 *
 * @example
 * ```ts
 * import { defineModule } from '@mortise/core';
 * import { DASHBOARD_CARDS } from '@mortise/dashboard/contracts';
 *
 * export default defineModule({
 *   name: 'orders',
 *   slots: [{ slot: DASHBOARD_CARDS, component: 'orders/status-card' }],
 * });
 * ```
 */
export const DASHBOARD_CARDS = 'dashboard.cards';

import { Access, DomainError, Events, provide, startMortise } from '@mortise/core';
import { currentDatabase } from '@mortise/db';
import { Barring, can, Refunded } from './customers/src/contracts.ts';
import { createShop, isBarred, recordRefund } from './shop.ts';

const GRANTS = { manager: ['*'], clerk: [can.view, can.create] };

const coexisting = { directory: import.meta.dirname, modules: [] };

const firstModule = {
  ...coexisting,
  modules: ['./customers'],
  identify: ({ user }) =>
    user && { user: { id: user.id, name: user.name }, permissions: GRANTS[user.role] },
  provides: [provide(Barring, {}, () => ({ isBarred }))],
};

// With no permissions from `identify`, the permissions module decides.
const permissionsAndAudit = {
  ...firstModule,
  modules: [...firstModule.modules, '@mortise/permissions', '@mortise/audit-logs'],
  identify: ({ user }) =>
    user && { user: { id: user.id, name: user.name, isAdmin: user.role === 'manager' } },
};

const pages = {
  ...permissionsAndAudit,
  modules: [
    ...permissionsAndAudit.modules,
    '@mortise/orders',
    '@mortise/file-storage',
    '@mortise/dashboard',
  ],
  ui: '/admin',
  signInPath: '/login',
};

export const STAGES = { coexisting, firstModule, permissionsAndAudit, pages };

export async function startStage(stage, db, environment) {
  const mortise = await startMortise({ ...stage, environment });
  const shop = createShop(db, (app) => {
    app.use(mortise.handler);
    if (!stage.modules.includes('@mortise/permissions')) return;
    app.post('/api/refunds', async (request, response) => {
      try {
        const refund = await mortise.runFor(request, async () => {
          mortise.get(Access).require(can.refund);
          const refund = await recordRefund(currentDatabase(), request.body.customerId);
          await mortise
            .get(Events)
            .publish(Refunded, { refundId: refund.id, reason: request.body.reason });
          return refund;
        });
        response.status(201).json(refund);
      } catch (error) {
        response.sendStatus(error instanceof DomainError ? error.status : 500);
      }
    });
  });
  return { mortise, shop };
}

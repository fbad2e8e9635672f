import {
  Access,
  Authenticator,
  Caches,
  defineModule,
  provide,
  subscribe,
  UserLookup,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { UserDeleted } from '@mortise/users/contracts';
import { ApiTokens, can } from './contracts.ts';
import { TokenService } from './token-service.ts';

const tokens = defineContract<TokenService>('api-tokens.service');

export default defineModule({
  name: 'api-tokens',
  routePrefix: '/api/tokens',
  viewPrefix: '/account/tokens',
  permissions: can,
  provides: [
    provide(
      tokens,
      { caches: Caches, access: Access, users: UserLookup },
      (uses) => new TokenService(uses),
    ),
    provide(ApiTokens, { tokens }, ({ tokens }) => tokens),
    provide(Authenticator, { tokens }, ({ tokens }) => tokens),
  ],
  subscribers: [
    subscribe(UserDeleted, { tokens }, ({ userId }, { tokens }) => tokens.removeAllOf(userId)),
  ],
  menu: [
    {
      section: 'userDropdown',
      label: 'api-tokens.title',
      href: '/account/tokens',
      icon: 'key',
      permission: can.use,
      order: 55,
    },
  ],
});

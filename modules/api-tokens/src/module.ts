import {
  Access,
  Authenticator,
  Caches,
  defineModule,
  provide,
  provideFrom,
  subscribe,
  UserLookup,
} from '@mortise/core';
import { UserDeleted } from '@mortise/users/contracts';
import { ApiTokens, can } from './contracts.ts';
import { TokenService, Tokens } from './token-service.ts';

export default defineModule({
  name: 'api-tokens',
  routePrefix: '/api/tokens',
  viewPrefix: '/account/tokens',
  permissions: can,
  provides: [
    provide(
      Tokens,
      { caches: Caches, access: Access, users: UserLookup },
      (uses) => new TokenService(uses),
    ),
    provideFrom(ApiTokens, Tokens),
    provideFrom(Authenticator, Tokens),
  ],
  subscribers: [
    subscribe(UserDeleted, { tokens: Tokens }, ({ userId }, { tokens }) =>
      tokens.removeAllOf(userId),
    ),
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

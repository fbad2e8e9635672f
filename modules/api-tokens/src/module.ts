import {
  Access,
  Authenticator,
  Caches,
  credentialKind,
  defineModule,
  provide,
  provideFrom,
  UserLookup,
} from '@mortise/core';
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
    credentialKind({
      name: 'api-tokens.token',
      survives: ['passwordChanged'],
      uses: { tokens: Tokens },
      revoke: ({ userId }, { tokens }) => tokens.revokeAllOf(userId),
    }),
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

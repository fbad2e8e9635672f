import {
  Access,
  Caches,
  defineModule,
  LanguageChoice,
  provide,
  subscribe,
  using,
} from '@mortise/core';
import { PersonalData, UserDeleted } from '@mortise/users/contracts';
import { Languages } from './contracts.ts';
import { LANGUAGE_COOKIE, LanguageService } from './language-service.ts';

const switcher = { label: 'localization.title', href: '/language', icon: 'language' } as const;

export default defineModule({
  name: 'localization',
  viewPrefix: '/language',
  provides: [
    provide(Languages, { caches: Caches }, ({ caches }) => new LanguageService(caches)),
    provide(LanguageChoice, { languages: Languages }, ({ languages }) => ({
      of: async (ctx, user) =>
        (user && (await languages.of(user.id))) ?? ctx.cookies.get(LANGUAGE_COOKIE),
    })),
    provide(PersonalData, { languages: Languages }, ({ languages }) => ({
      name: 'language',
      export: (id) => languages.of(id),
    })),
  ],
  subscribers: [
    subscribe(UserDeleted, { languages: Languages }, ({ userId }, { languages }) =>
      languages.choose(userId, null),
    ),
  ],
  menu: [
    { ...switcher, section: 'userDropdown', order: 50 },
    {
      ...switcher,
      section: 'navbar',
      public: true,
      shownIf: using({ access: Access }, ({ access }) => !access.user),
    },
  ],
});

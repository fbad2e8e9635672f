import {
  action,
  endpoint,
  type HttpContext,
  InvalidError,
  Translator,
  type User,
  view,
} from '@mortise/core';
import { z } from 'zod';
import { Languages } from '../contracts.ts';
import { LANGUAGE_COOKIE } from '../language-service.ts';

const YEAR_MS = 365 * 24 * 3600 * 1000;
const LanguageInput = z.object({ language: z.string().trim().nullable() });
const uses = { languages: Languages, translator: Translator };

interface ChooseLanguageRequest {
  body: z.output<typeof LanguageInput>;
  user: User | undefined;
  ctx: HttpContext;
  languages: Languages;
  translator: Translator;
}

async function chooseLanguage({
  body,
  user,
  ctx,
  languages,
  translator,
}: ChooseLanguageRequest): Promise<void> {
  const requested = body.language?.toLowerCase();
  const language = translator.languages.find((known) => known.toLowerCase() === requested) ?? null;
  if (requested && !language) {
    throw new InvalidError('core.validation.oneOf', {
      code: 'invalid',
      field: 'language',
      values: { choices: translator.languages.join(', ') },
    });
  }
  if (user) await languages.choose(user.id, language);
  ctx.cookies.set(LANGUAGE_COOKIE, language, { sameSite: 'lax', maxAge: YEAR_MS });
}

export const switcher = view({
  route: 'GET /',
  page: 'localization/switcher',
  public: true,
  layout: ({ user }) => (user ? 'app' : 'public'),
});

export const switchLanguage = action({
  route: 'POST /',
  public: true,
  body: LanguageInput,
  uses,
  handle: chooseLanguage,
});

export const getLanguage = endpoint({
  route: 'GET /language',
  public: true,
  returns: z.object({ language: z.string(), languages: z.array(z.string()) }),
  uses,
  handle: ({ translator }) => ({
    language: translator.language,
    languages: [...translator.languages],
  }),
});

export const setLanguage = endpoint({
  route: 'PUT /language',
  public: true,
  body: LanguageInput,
  uses,
  handle: chooseLanguage,
});

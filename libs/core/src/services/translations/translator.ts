import type { Context } from 'koa';
import type { z } from 'zod';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { Translate } from '../../kernel/names/names.ts';
import type { User } from '../access/identity.ts';

/** Translates the modules' messages on the server. */
export interface Translator {
  /** Every language that some module ships. */
  readonly languages: readonly string[];
  /** The language of the current request, or else the default. */
  readonly language: string;
  /** Translates into the current language, and falls back on English. */
  readonly t: Translate;
  /** Returns a function that translates into this language, whatever the request's is. */
  in(language: string): Translate;
  /**
   * Parses a value as an endpoint would.
   *
   * @throws InvalidError with translated messages by field, which a request turns into a 422.
   */
  validate<Value>(schema: z.ZodType<Value>, value: unknown): Promise<Value>;
}

/** Injects translation into a service. Every app has it, and handlers get `t` without it. */
export const Translator = defineContract<Translator>('core.translator');

/** Knows the language that a user has chosen, which comes before `Accept-Language`. */
export interface LanguageChoice {
  /** The language that the sender of this request has chosen, if any. */
  of(ctx: Context, user: User | undefined): Promise<string | undefined> | string | undefined;
}

/** The localization module provides it. It has no default. */
export const LanguageChoice = defineContract<LanguageChoice>('core.language-choice');

import { type Database, DEFAULT_TENANT } from '@mortise/db';
import type { Context } from 'koa';
import { ForbiddenError } from '../../kernel/errors/domain-errors.ts';
import type { Container } from '../../kernel/injection/container.ts';
import { every, optional } from '../../kernel/injection/contract.ts';
import { asCaller, type Caller } from '../../services/access/caller.ts';
import type { GrantResolver } from '../../services/access/grants.ts';
import { Authenticator, type Identity, type Tenant } from '../../services/access/identity.ts';
import { TenantResolver } from '../../services/access/tenants.ts';
import type { Translations } from '../../services/translations/translations.ts';
import { LanguageChoice } from '../../services/translations/translator.ts';
import type { Mount } from '../http/mount.ts';

interface IdentifierOptions {
  readonly appName: string;
  readonly multiTenant: boolean;
  readonly container: Container;
  readonly database: Database;
  readonly grants: GrantResolver;
  readonly translations: Translations;
  readonly mount: Mount | undefined;
}

/** Works out a request's user, tenant, grants and language. Any failure fails the request. */
export class CallerIdentifier {
  readonly #options: IdentifierOptions;

  constructor(options: IdentifierOptions) {
    this.#options = options;
  }

  runAsSender<T>(ctx: Context, work: () => T | PromiseLike<T>): Promise<T> {
    return this.#options.database.run(async () => asCaller(await this.#identify(ctx), work));
  }

  async #identify(ctx: Context): Promise<Omit<Caller, 'services'>> {
    const { container, grants, translations, mount } = this.#options;
    let identity = await mount?.identify(ctx);
    for (const authenticator of container.get(every(Authenticator))) {
      identity ??= await authenticator.authenticate(ctx);
    }
    const { tenant, tenantError } = await this.#resolveTenant(ctx, identity);
    const chosenLanguage = await container.get(optional(LanguageChoice))?.of(ctx, identity?.user);
    const held = identity?.grants ?? (await grants.of(identity?.user, tenant));
    return {
      ...grants.limitToToken(identity, held),
      tenant,
      tenantError,
      language: translations.negotiate([chosenLanguage, ...ctx.acceptsLanguages()]),
      requestId: ctx.response.get('X-Request-Id'),
    };
  }

  async #resolveTenant(
    ctx: Context,
    identity: Identity | undefined,
  ): Promise<Pick<Caller, 'tenant' | 'tenantError'>> {
    const { appName, multiTenant, container } = this.#options;
    try {
      const tenant = multiTenant
        ? (identity?.tenant ??
          (await container.get(optional(TenantResolver))?.resolve(ctx, identity)))
        : { id: DEFAULT_TENANT, name: appName };
      if (identity?.onlyTenantId && identity.onlyTenantId !== tenant?.id)
        throw new ForbiddenError('core.errors.otherTenant');
      if (tenant && isWriteFromPageOfOtherTenant(ctx, tenant))
        throw new ForbiddenError('core.errors.pageOfOtherTenant');
      return { tenant };
    } catch (error) {
      // Left for `authorize` to throw, so that signing in and out still work.
      if (error instanceof ForbiddenError) return { tenantError: error };
      throw error;
    }
  }
}

/** An existing app, or another resolver, may have switched tenants since the page was rendered. */
function isWriteFromPageOfOtherTenant(ctx: Context, tenant: Tenant): boolean {
  if (!ctx.get('X-Tab-Id') || /^(GET|HEAD)$/.test(ctx.method)) return false;
  const tenantOfPage = ctx.get('X-Tenant');
  return !!tenantOfPage && tenantOfPage !== encodeURIComponent(tenant.id);
}

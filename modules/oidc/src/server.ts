import type { HttpContext } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import type Provider from 'oidc-provider';
import type { ProviderDependencies } from './create-provider.ts';
import type { KeyRing } from './keys.ts';

/** The provider is created on first use, and again when the keys have been rotated on any host. */
export class OidcServer {
  readonly #uses: ProviderDependencies & { keys: KeyRing };
  #current?: { keyId?: string; provider: Promise<Provider> };

  constructor(uses: ProviderDependencies & { keys: KeyRing }) {
    this.#uses = uses;
  }

  async provider(): Promise<Provider> {
    const keys = await this.#uses.keys.all();
    if (!this.#current || this.#current.keyId !== keys[0]?.id) {
      const provider = import('./create-provider.ts').then(({ createProvider }) =>
        createProvider(this.#uses, keys),
      );
      this.#current = { keyId: keys[0]?.id, provider };
    }
    return this.#current.provider;
  }

  async handle(ctx: HttpContext): Promise<void> {
    const provider = await this.provider();
    provider.proxy = ctx.app.proxy;
    // The provider adds the hash of the script that submits its forms.
    ctx.set(
      'Content-Security-Policy',
      "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
    );
    ctx.remove('Cross-Origin-Opener-Policy');
    ctx.respond = false;
    await provider.callback()(ctx.req, ctx.res);
  }
}

export const Server = defineContract<OidcServer>('oidc.server');

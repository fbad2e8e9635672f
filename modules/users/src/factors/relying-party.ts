import { isIP } from 'node:net';
import { type Config, type HttpContext, InvalidError } from '@mortise/core';

/** The site as the browser sees it, to which a passkey is bound. */
export interface RelyingParty {
  readonly origin: string;
  readonly hostname: string;
}

/**
 * The public URL decides, since a proxy may have rewritten `Host`. A browser that is at another of
 * the app's hostnames, such as a tenant's, says so in `Origin`, and `Host` agrees with it.
 */
export function relyingPartyOf(ctx: HttpContext, config: Config): RelyingParty {
  const { publicHost } = ctx.state;
  const isOtherHostname =
    ctx.host !== publicHost && URL.parse(ctx.get('Origin'))?.host === ctx.host;
  const requested = URL.parse(`${ctx.protocol}://${ctx.host}`);
  const site =
    requested && (isOtherHostname || !publicHost) ? requested : new URL(config.publicUrl);
  if (isIP(site.hostname.replace(/[[\]]/g, '')))
    throw new InvalidError('users.errors.passkeyNeedsName');
  return site;
}

import { defineContract, definePermissions, field } from '@mortise/core/contracts';
import { z } from 'zod';

// A client is vouched for in the platform's name, on its consent page and by its signing keys.
export const can = definePermissions('oidc', ['manage'], { platform: ['manage'] });

const Addresses = z
  .array(
    z
      .url({ protocol: /^https?$/ })
      .max(2000)
      .regex(/^[^#]*$/),
  )
  .max(20);

export const ClientInput = z.object({
  name: field.string(100),
  redirectUris: Addresses.default([]),
  logoutUris: Addresses.default([]),
  /** The scopes that it may ask for, beyond those of OpenID Connect. */
  permissions: z.array(z.string().max(200)).max(1000).default([]),
  /** Whether it may act as itself, by client credentials. */
  actsAlone: z.boolean().default(false),
});
export type ClientInput = z.output<typeof ClientInput>;

/** A public client, such as an app in a browser, has no secret. */
export const ClientCreate = ClientInput.extend({ isPublic: z.boolean().default(false) });
export type ClientCreate = z.output<typeof ClientCreate>;

export const ClientOut = z.object({
  id: z.string(),
  name: z.string(),
  redirectUris: z.array(z.string()),
  logoutUris: z.array(z.string()),
  permissions: z.array(z.string()),
  actsAlone: z.boolean(),
  isPublic: z.boolean(),
});
export type ClientOut = z.output<typeof ClientOut>;

/** The current tenant's clients. Their tokens work in that tenant alone. */
export interface OidcClients {
  list(): Promise<ClientOut[]>;
  get(id: string): Promise<ClientOut>;
  create(input: ClientCreate): Promise<ClientOut & { secret?: string }>;
  update(id: string, input: ClientInput): Promise<ClientOut>;
  renewSecret(id: string): Promise<string>;
  delete(id: string): Promise<void>;
}
export const OidcClients = defineContract<OidcClients>('oidc.clients');

import { defineContract, definePermissions, field } from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permission to `manage` OIDC clients and signing keys. It needs a platform-wide grant, because
 * the consent page and the ID tokens speak for the whole app.
 */
export const can = definePermissions('oidc', ['manage'], { platform: ['manage'] });

const RedirectUris = z
  .array(
    z
      .url({ protocol: /^https?$/ })
      .max(2000)
      .regex(/^[^#]*$/),
  )
  .max(20);

/**
 * Validates a client's settings. `redirectUris` and `logoutUris` are the URLs that it may return to
 * after sign-in and sign-out: up to 20 each, HTTP or HTTPS, without a fragment. The lists default
 * to empty, and `actsAlone` to false.
 */
export const ClientInput = z.object({
  name: field.string(100),
  redirectUris: RedirectUris.default([]),
  logoutUris: RedirectUris.default([]),
  /** The permissions that it may request as scopes, besides the OpenID Connect scopes. */
  permissions: z.array(z.string().max(200)).max(1000).default([]),
  /** Whether it may use the client credentials grant, to call the API without a user. */
  actsAlone: z.boolean().default(false),
});
/** The input of `OidcClients.update`. */
export type ClientInput = z.output<typeof ClientInput>;

/**
 * Validates a new client: `ClientInput` and `isPublic`, which defaults to false and never changes.
 * A public client, such as a browser app, has no secret.
 */
export const ClientCreate = ClientInput.extend({ isPublic: z.boolean().default(false) });
/** The input of `OidcClients.create`. */
export type ClientCreate = z.output<typeof ClientCreate>;

/** The response schema of a client, without its secret. `id` is the OAuth `client_id`. */
export const ClientOut = z.object({
  id: z.string(),
  name: z.string(),
  redirectUris: z.array(z.string()),
  logoutUris: z.array(z.string()),
  permissions: z.array(z.string()),
  actsAlone: z.boolean(),
  isPublic: z.boolean(),
});
/** A client as `OidcClients` returns it. */
export type ClientOut = z.output<typeof ClientOut>;

/**
 * Manages the OpenID Connect clients of the tenant in scope. Their tokens work only in that tenant.
 *
 * It does not check `can.manage`, so guard your endpoint. It throws `TenantError` if no tenant is
 * in scope.
 *
 * @example
 * ```ts
 * import { ClientCreate, type OidcClients } from '@mortise/oidc/contracts';
 *
 * export async function registerReports(clients: OidcClients) {
 *   const redirectUris = ['https://reports.example.com/callback'];
 *   const input = ClientCreate.parse({ name: 'Reports', redirectUris });
 *   const { id, secret } = await clients.create(input);
 *   return { clientId: id, clientSecret: secret };
 * }
 * ```
 */
export interface OidcClients {
  /** Lists the tenant's clients, newest first. */
  list(): Promise<ClientOut[]>;
  /**
   * Returns one client.
   *
   * @throws `NotFoundError` if this tenant has no such client.
   */
  get(id: string): Promise<ClientOut>;
  /**
   * Registers a client. Unless it is public, the result has its `secret`, which cannot be read
   * again because only a hash is stored.
   *
   * @throws `InvalidError` if the caller does not hold one of the permissions, or it is a platform
   * permission.
   */
  create(input: ClientCreate): Promise<ClientOut & { secret?: string }>;
  /**
   * Replaces all of a client's settings. Its secret stays.
   *
   * @throws `NotFoundError` if this tenant has no such client.
   * @throws `InvalidError` if the caller does not hold one of the permissions, or it is a platform
   * permission.
   */
  update(id: string, input: ClientInput): Promise<ClientOut>;
  /**
   * Returns a new secret. The old one stops working, and tokens already issued do not.
   *
   * @throws `NotFoundError` if this tenant has no such client.
   * @throws `InvalidError` if the client is public, or has a permission that the caller could not
   * grant.
   */
  renewSecret(id: string): Promise<string>;
  /**
   * Deletes a client, so that its tokens stop working.
   *
   * @throws `NotFoundError` if this tenant has no such client.
   */
  delete(id: string): Promise<void>;
}
/** Inject this to manage OpenID Connect clients. The `oidc` module provides it. */
export const OidcClients = defineContract<OidcClients>('oidc.clients');

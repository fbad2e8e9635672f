import {
  type Access,
  hashToken,
  InvalidError,
  NotFoundError,
  newToken,
  type Registry,
} from '@mortise/core';
import { Repository } from '@mortise/db';
import type { ClientOrigins } from './client-origins.ts';
import type { ClientCreate, ClientInput, ClientOut, OidcClients } from './contracts.ts';
import { Client } from './models/client.ts';

const clients = new Repository(Client, {
  notFound: () => new NotFoundError('oidc.errors.noClient'),
});

interface Dependencies {
  access: Access;
  registry: Registry;
  origins: ClientOrigins;
}

export class ClientService implements OidcClients {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async list(): Promise<ClientOut[]> {
    return (await clients.list()).map(toClientOut);
  }

  async get(id: string): Promise<ClientOut> {
    return toClientOut(await clients.get(id));
  }

  async create({ isPublic, ...input }: ClientCreate): Promise<ClientOut & { secret?: string }> {
    this.#requireGrantable(input.permissions);
    const secret = isPublic ? undefined : newToken();
    const client = await clients.create({
      ...input,
      secretHash: secret ? hashToken(secret) : null,
    });
    await this.#uses.origins.forget();
    return { ...toClientOut(client), secret };
  }

  async update(id: string, input: ClientInput): Promise<ClientOut> {
    this.#requireGrantable(input.permissions);
    const client = await clients.update(id, input);
    await this.#uses.origins.forget();
    return toClientOut(client);
  }

  async renewSecret(id: string): Promise<string> {
    const { permissions, isPublic } = await this.get(id);
    if (isPublic) throw new InvalidError('oidc.errors.noSecret');
    this.#requireGrantable(permissions);
    const secret = newToken();
    await clients.update(id, { secretHash: hashToken(secret) });
    return secret;
  }

  async delete(id: string): Promise<void> {
    await clients.delete(id);
    await this.#uses.origins.forget();
  }

  #requireGrantable(names: readonly string[]): void {
    const { access, registry } = this.#uses;
    const permission = names.find(
      (name) =>
        !access.can(name) ||
        registry.permissions.some((each) => each.name === name && each.platform),
    );
    if (permission !== undefined)
      throw new InvalidError('oidc.errors.notGrantable', {
        field: 'permissions',
        values: { permission },
      });
  }
}

function toClientOut({
  id,
  name,
  redirectUris,
  logoutUris,
  permissions,
  actsAlone,
  secretHash,
}: Client): ClientOut {
  return { id, name, redirectUris, logoutUris, permissions, actsAlone, isPublic: !secretHash };
}

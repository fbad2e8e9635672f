import { defineContract } from '../../kernel/injection/contract.ts';
import { type Provider, provide, provideFrom } from '../../kernel/injection/provider.ts';
import { UserLookup } from '../access/identity.ts';
import { isActive, UserDirectory } from './user-directory.ts';

// An app of 0.1.0 may provide the users module's `Users` itself, which has all that a directory has.
const Users = defineContract<UserDirectory>('users');

const DERIVATIONS = [
  { source: Users, provider: provideFrom(UserDirectory, Users) },
  { source: UserDirectory, provider: provide(UserLookup, { users: UserDirectory }, createLookup) },
];

/** Providers of the account contracts that these providers leave out, and that follow from them. */
export function derivedProviders(given: readonly Provider[]): Provider[] {
  const all = [...given];
  const providerOf = (name: string) => all.findLast(({ contract }) => contract.name === name);
  for (const { source, provider } of DERIVATIONS) {
    const per = providerOf(source.name)?.per;
    if (per && !providerOf(provider.contract.name)) all.push({ ...provider, per });
  }
  return all.slice(given.length);
}

function createLookup({ users }: { users: UserDirectory }): UserLookup {
  return {
    async find(id) {
      const account = await users.find(id);
      if (!account || !isActive(account)) return undefined;
      const { name, email, isAdmin } = account;
      return { id: String(account.id), name, email, isAdmin };
    },
  };
}

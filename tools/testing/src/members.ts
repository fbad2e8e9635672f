import { MemberDirectory, type Provider, provide } from '@mortise/core';
import type { Reference } from '@mortise/core/contracts';
import { ConstraintError, currentTenantId } from '@mortise/db';

interface TestMember {
  readonly id: string;
  readonly name: string;
  readonly email: string;
  readonly tenant: string;
}

/** The personas of a test app, as the members of their tenants. */
export class TestMembers implements MemberDirectory {
  #members = new Map<string, TestMember>();

  add(member: TestMember): void {
    this.#members.set(JSON.stringify([member.tenant, member.id]), member);
  }

  /** Forgets those whom `work` adds, so that they appear in no later test's picker. */
  async temporarily<T>(work: () => Promise<T>): Promise<T> {
    const before = new Map(this.#members);
    try {
      return await work();
    } finally {
      this.#members = before;
    }
  }

  async find(ids: readonly string[]): Promise<Reference[]> {
    const wanted = new Set(ids);
    return this.#ofTenant()
      .filter(({ id }) => wanted.has(id))
      .map(toReference);
  }

  async search({
    search = '',
    cursor,
    pageSize,
  }: Parameters<MemberDirectory['search']>[0]): ReturnType<MemberDirectory['search']> {
    const wanted = search.trim().toLowerCase();
    const matching = this.#ofTenant()
      .filter(({ name, email }) => `${name}\n${email}`.toLowerCase().includes(wanted))
      .sort((a, b) => a.name.localeCompare(b.name));
    const start = cursor ? matching.findIndex(({ id }) => id === cursor) : 0;
    if (start < 0) {
      const message = 'cursor is not from this list. Start again without it.';
      throw new ConstraintError('invalid', ['cursor'], message);
    }
    return {
      items: matching.slice(start, start + pageSize).map(toReference),
      nextCursor: matching[start + pageSize]?.id ?? null,
    };
  }

  /** Beside a real directory, personas can be assigned and labelled, and only its members are listed. */
  provider(real: Provider | undefined): Provider {
    if (!real) return provide(MemberDirectory, {}, () => this);
    return { ...real, run: (uses) => this.#beside(real.run(uses) as MemberDirectory) };
  }

  #beside(real: MemberDirectory): MemberDirectory {
    return {
      search: (query) => real.search(query),
      find: async (ids, options) => {
        const found = await real.find(ids, options);
        const missing = new Set(ids).difference(new Set(found.map(({ id }) => id)));
        return [...found, ...(await this.find([...missing]))];
      },
    };
  }

  #ofTenant(): TestMember[] {
    return [...this.#members.values()].filter(({ tenant }) => tenant === currentTenantId());
  }
}

function toReference({ id, name }: TestMember): Reference {
  return { id, label: name };
}

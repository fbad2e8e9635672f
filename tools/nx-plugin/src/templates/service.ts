import type { Entity } from '../describe/entity.ts';
import { isListed } from './field-code.ts';

export function errorClass({ One, keys }: Entity): string {
  return `export class ${One}NotFoundError extends NotFoundError {
  constructor() {
    super('${keys}.errors.notFound');
  }
}
`;
}

export function searchableFields({ fields }: Entity): string[] {
  return fields.filter(({ type }) => type === 'string' || type === 'text').map(({ name }) => name);
}

export function serviceFile(entity: Entity): string {
  const { One, Model, Contract, one, many, file, fields } = entity;
  return `import type { Events } from '@mortise/core';
import type { ListQuery, Paged } from '@mortise/core/contracts';
import { Repository } from '@mortise/db';
import { type ${One}Create, ${One}Created, type ${Contract}, type ${One}Update } from './contracts.ts';
import { ${One}NotFoundError } from './errors.ts';
import { ${Model} } from './models/${file}.ts';

const ${many} = new Repository(${Model}, {
  sortable: ${JSON.stringify(fields.filter(isListed).map(({ name }) => name))},
  searchable: ${JSON.stringify(searchableFields(entity))},
  notFound: () => new ${One}NotFoundError(),
});

export class ${One}Service implements ${Contract} {
  readonly #events: Events;

  constructor(events: Events) {
    this.#events = events;
  }

  page(query: ListQuery): Promise<Paged<${Model}>> {
    return ${many}.page(query);
  }

  get(id: string): Promise<${Model}> {
    return ${many}.get(id);
  }

  async create(input: ${One}Create): Promise<${Model}> {
    const ${one} = await ${many}.create(input);
    await this.#events.publish(${One}Created, { ${one}Id: ${one}.id });
    return ${one};
  }

  update(id: string, input: ${One}Update): Promise<${Model}> {
    return ${many}.update(id, input);
  }

  delete(id: string): Promise<void> {
    return ${many}.delete(id);
  }
}
`;
}

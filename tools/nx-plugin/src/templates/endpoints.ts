import type { Entity } from '../describe/entity.ts';

function preamble({ One, Contract, many }: Entity, fromCore: string): string {
  return `import { ${fromCore} } from '@mortise/core';
import { ListQuery, paged } from '@mortise/core/contracts';
import { can, ${One}Create, ${One}Out, ${Contract}, ${One}Update } from '../contracts.ts';

const uses = { ${many}: ${Contract} };
`;
}

function gate({ below, action }: Entity, method: string, path: string, verb: string): string {
  return `route: '${method} ${below + path || '/'}',\n  permission: can.${action(verb)},`;
}

export function apiFile(entity: Entity): string {
  const { One, Many, many } = entity;
  return `${preamble(entity, 'endpoint')}
export const list${Many} = endpoint({
  ${gate(entity, 'GET', '', 'view')}
  query: ListQuery,
  returns: paged(${One}Out),
  uses,
  handle: ({ query, ${many} }) => ${many}.page(query),
});

export const get${One} = endpoint({
  ${gate(entity, 'GET', '/:id', 'view')}
  returns: ${One}Out,
  uses,
  handle: ({ params, ${many} }) => ${many}.get(params.id),
});

export const create${One} = endpoint({
  ${gate(entity, 'POST', '', 'create')}
  body: ${One}Create,
  returns: ${One}Out,
  status: 201,
  uses,
  handle: ({ body, ${many} }) => ${many}.create(body),
});

export const update${One} = endpoint({
  ${gate(entity, 'PATCH', '/:id', 'edit')}
  body: ${One}Update,
  returns: ${One}Out,
  uses,
  handle: ({ params, body, ${many} }) => ${many}.update(params.id, body),
});

export const delete${One} = endpoint({
  ${gate(entity, 'DELETE', '/:id', 'delete')}
  uses,
  handle: ({ params, ${many} }) => ${many}.delete(params.id),
});
`;
}

export function viewsFile(entity: Entity): string {
  const { module, One, one, many, below, path, keys } = entity;
  return `${preamble(entity, 'action, back, redirect, view')}
export const browse = view({
  ${gate(entity, 'GET', '', 'view')}
  page: '${module}${below}/browse',
  query: ListQuery,
  props: { ${many}: paged(${One}Out) },
  uses,
  handle: ({ query, ${many} }) => ({ ${many}: () => ${many}.page(query) }),
});

export const create = view({
  ${gate(entity, 'GET', '/create', 'create')}
  page: '${module}${below}/create',
});

export const edit = view({
  ${gate(entity, 'GET', '/:id/edit', 'edit')}
  page: '${module}${below}/edit',
  props: { ${one}: ${One}Out },
  uses,
  handle: ({ params, ${many} }) => ({ ${one}: () => ${many}.get(params.id) }),
});

export const store = action({
  ${gate(entity, 'POST', '', 'create')}
  body: ${One}Create,
  uses,
  handle: async ({ body, ${many} }) => {
    await ${many}.create(body);
    return redirect('${path}', { success: '${keys}.created' });
  },
});

export const update = action({
  ${gate(entity, 'PUT', '/:id', 'edit')}
  body: ${One}Update,
  uses,
  handle: async ({ params, body, ${many} }) => {
    await ${many}.update(params.id, body);
    return redirect('${path}', { success: '${keys}.saved' });
  },
});

export const destroy = action({
  ${gate(entity, 'DELETE', '/:id', 'delete')}
  uses,
  handle: async ({ params, ${many} }) => {
    await ${many}.delete(params.id);
    return back({ success: '${keys}.deleted' });
  },
});
`;
}

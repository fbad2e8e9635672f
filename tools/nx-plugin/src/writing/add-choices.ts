import type { Tree } from '@nx/devkit';
import type { EntityNames } from '../describe/entity.ts';
import { completeContracts } from './declare-used.ts';
import { addImports, appendText } from './edit-source.ts';
import { filesOf } from './entity-files.ts';
import type { HandEdits } from './hand-edits.ts';
import type { NodeOf, SourceFile } from './source-file.ts';

const SIGNATURE = 'choices(relation: string, query: ChoiceQuery)';

/** Adds what feeds an entity's pickers to its contract, service and API, unless they have it. */
export function addChoices(tree: Tree, edits: HandEdits, entity: EntityNames): void {
  const { contracts, service, api } = filesOf(entity);

  const member = `${SIGNATURE}: Promise<{ items: Reference[]; nextCursor: string | null }>;`;
  edits.attempt(contracts, [member], (file) => {
    const named = file
      .all('TSInterfaceDeclaration')
      .filter(({ id }) => id.name === entity.Contract);
    const { body } = file.only(named, `interface ${entity.Contract}`);
    if (hasChoices(file, file.all('TSMethodSignature', body))) return;
    file.insert(body.end - 1, `${member}\n`);
    completeContracts(tree, contracts);
  });

  const method = `${SIGNATURE}: Promise<CursorPage<Reference>> { return ${entity.many}.choices(relation, query); }`;
  edits.attempt(service, [method], (file) => {
    file.variable(entity.many);
    const body = file.only(file.all('ClassBody'), 'class');
    if (hasChoices(file, file.all('MethodDefinition', body))) return;
    file.insert(body.end - 1, `\n${method}\n`);
    addImports(tree, service, {
      '@mortise/core/contracts': ['type ChoiceQuery', 'type Reference'],
      '@mortise/db': ['type CursorPage'],
    });
  });

  const endpoint = choicesEndpoint(entity);
  edits.attempt(api, [endpoint], (file) => {
    if (file.all('Literal').some(({ value }) => value === routeOf(entity))) return;
    appendText(tree, api, endpoint);
    addImports(tree, api, {
      '@mortise/core': ['Access', 'endpoint'],
      '@mortise/core/contracts': ['ChoiceQuery', 'cursorPaged', 'Reference'],
      '../contracts.ts': ['can', entity.Contract],
    });
  });
}

function hasChoices(
  file: SourceFile,
  methods: readonly NodeOf<'TSMethodSignature' | 'MethodDefinition'>[],
): boolean {
  return methods.some(({ key }) => file.codeOf(key) === 'choices');
}

function routeOf({ subpath }: EntityNames): string {
  return `GET ${subpath}/choices/:relation`;
}

function choicesEndpoint(entity: EntityNames): string {
  const { One, many, Contract, actions } = entity;
  return `/** Feeds the pickers, for users who may view, create or edit. */
export const list${One}Choices = endpoint({
  route: '${routeOf(entity)}',
  anyUser: true,
  allowTokens: true,
  query: ChoiceQuery,
  returns: cursorPaged(Reference),
  uses: { ${many}: ${Contract}, access: Access },
  handle: ({ params, query, access, ${many} }) => {
    if (!access.can(can.${actions.create}) && !access.can(can.${actions.edit})) access.require(can.${actions.view});
    return ${many}.choices(params.relation, query);
  },
});
`;
}

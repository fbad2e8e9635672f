import type { Tree } from '@nx/devkit';
import type { Entity } from '../../describe/entity.ts';
import { addChoices } from '../add-choices.ts';
import { completeContracts, completeModel } from '../declare-used.ts';
import { addImports, declaredNames, literal } from '../edit-source.ts';
import { filesOf } from '../entity-files.ts';
import { type Fragments, fragmentsOf } from '../fragments.ts';
import type { HandEdits } from '../hand-edits.ts';
import { SAMPLE_MEMBER } from '../relation-code.ts';
import { type NodeOf, SourceFile, UnexpectedCodeError } from '../source-file.ts';

/** All else builds on the model, so this edit cannot be left for later. */
export function addToModel(tree: Tree, path: string, entity: Entity): void {
  const file = new SourceFile(tree, path);
  const { columns } = fragmentsOf(entity, entity.fields);
  const isOwn = ({ arguments: [, name] }: NodeOf<'CallExpression'>) =>
    name?.type === 'Literal' && name.value === entity.table;
  try {
    const call = file.only(
      file.calls('defineTable').filter(isOwn),
      `defineTable(…, '${entity.table}', { … })`,
    );
    file.append(file.argument(call, 2), columns);
  } catch (error) {
    if (!(error instanceof UnexpectedCodeError)) throw error;
    throw new Error(
      `${error.message} Add ${columns.join(', ')} by hand, and run mortise migration.`,
    );
  }
  completeModel(tree, path, entity, entity.fields);
}

export function addToServer(tree: Tree, edits: HandEdits, entity: Entity): void {
  const fragments = fragmentsOf(entity, entity.fields);
  addToSchemas(tree, edits, entity, fragments);
  addToRepository(tree, edits, entity, fragments);
  if (fragments.labels.length > 0) addChoices(tree, edits, entity);
  addToSample(edits, entity, fragments);
}

function addToSchemas(tree: Tree, edits: HandEdits, entity: Entity, fragments: Fragments): void {
  const { declarations, inputs, omittable, outputs } = fragments;
  const { contracts } = filesOf(entity);
  const Fields = `${entity.One}Fields`;
  const shapeOf = (file: SourceFile, name: string) => {
    const { init } = file.variable(name);
    const calls = init
      ? file.calls('z.object', init).filter(({ start }) => start === init.start)
      : [];
    return file.argument(file.only(calls, `${name} = z.object({ … })`));
  };

  edits.attempt(contracts, declarations, (file) => {
    file.insert(positionBefore(file, Fields), `\n\n${declarations.join('\n')}`);
  });

  edits.attempt(contracts, inputs, (file) => {
    file.append(shapeOf(file, Fields), inputs);
    const create = file.variable(`${entity.One}Create`);
    const [partial] = file.calls(`${Fields}.partial`, create);
    const uses = file.all('Identifier', create).filter(({ name }) => name === Fields);
    const { end } = file.only(uses, `${Fields} in ${entity.One}Create`);
    if (partial) file.append(file.argument(partial), omittable);
    else file.insert(end, `.partial({ ${omittable.join(', ')} })`);
    completeContracts(tree, contracts);
  });

  edits.attempt(contracts, outputs, (file) => {
    const shape = shapeOf(file, `${entity.One}Out`);
    const bookkeeping = shape.properties.find((each) =>
      /^(version|allowed):/.test(file.codeOf(each)),
    );
    const isCommented =
      bookkeeping && /\*\/\s*$|\/\/.*\s*$/.test(file.text.slice(0, bookkeeping.start));
    if (bookkeeping && !isCommented) file.insert(bookkeeping.start, `${outputs.join(', ')}, `);
    else file.append(shape, outputs);
    completeContracts(tree, contracts);
  });
}

/** Above a variable and its comment, or else at the end of the file. */
function positionBefore(file: SourceFile, variable: string): number {
  const start = declaredNames(file).has(variable) ? file.variable(variable).start : Infinity;
  return file.program.body.findLast(({ end }) => end < start)?.end ?? 0;
}

function addToRepository(tree: Tree, edits: HandEdits, entity: Entity, fragments: Fragments): void {
  const { service } = filesOf(entity);
  const options = (['sortable', 'searchable', 'labels'] as const).filter(
    (name) => fragments[name].length > 0,
  );
  const code = options.map((name) => `${name}: ${literal(fragments[name])}`);
  edits.attempt(service, code, (file) => {
    const isRepository = ({ callee, arguments: [model] }: NodeOf<'NewExpression'>) =>
      file.codeOf(callee) === 'Repository' && !!model && file.codeOf(model) === entity.Model;
    for (const name of options) {
      const repository = file.only(
        file.all('NewExpression').filter(isRepository),
        `new Repository(${entity.Model}, { … })`,
      );
      const given = file.argument(repository, 1);
      // A repository with a list sorts and searches as that says.
      if (name === 'labels' || !file.property(given, 'list'))
        file.appendToList(given, name, fragments[name].map(literal));
    }
    if (options.includes('labels')) returnOutputs(tree, file, entity);
  });
}

/** A row with labels is no longer the bare model, which a service may say that it returns. */
function returnOutputs(tree: Tree, file: SourceFile, { Model, One }: Entity): void {
  const references = file
    .all('MethodDefinition')
    .filter(({ key }) => /^(page|get|create|update|restore)$/.test(file.codeOf(key)))
    .flatMap(({ value }) => (value.returnType ? file.all('TSTypeReference', value.returnType) : []))
    .filter((reference) => file.codeOf(reference) === Model);
  for (const reference of references.toReversed()) file.replace(reference, `${One}Out`);
  if (references.length > 0) addImports(tree, file.path, { './contracts.ts': [`type ${One}Out`] });
}

function addToSample(edits: HandEdits, entity: Entity, { samples }: Fragments): void {
  edits.attempt(filesOf(entity).test, samples, (file) => {
    file.append(
      file.as(sampleVariable(file, 'input').init, 'ObjectExpression', 'a plain object as input'),
      samples,
    );
    if (samples.some((sample) => sample.includes('tenant)'))) sampleVariable(file, 'tenant');
    if (!entity.fields.some(({ target }) => target?.kind === 'member')) return;
    const persona = file.argument(file.call('app.admin', sampleVariable(file, 'admin')));
    const id = file.property(persona, 'id');
    if (!id) file.append(persona, [`id: ${SAMPLE_MEMBER}`]);
    else if (file.codeOf(id) !== SAMPLE_MEMBER)
      throw file.lacks(`an admin with the id ${SAMPLE_MEMBER}`);
  });
}

/** The sample is in the generated test or at the top. Other tests may have variables of that name. */
function sampleVariable(file: SourceFile, name: string): NodeOf<'VariableDeclarator'> {
  const isGenerated = ({ arguments: [title] }: NodeOf<'CallExpression'>) =>
    !!title && file.codeOf(title).includes('is created, changed and deleted');
  const inTest = file
    .calls('test')
    .filter(isGenerated)
    .flatMap((test) => file.all('VariableDeclarator', test));
  const atTop = file.program.body.flatMap((each) =>
    each.type === 'VariableDeclaration' ? each.declarations : [],
  );
  const found = [...inTest, ...atTop].find(({ id }) => file.codeOf(id) === name);
  if (found) return found;
  throw file.lacks(`const ${name}`);
}

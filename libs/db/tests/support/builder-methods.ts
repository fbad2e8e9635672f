import { currentKnex } from '@mortise/db';

// Every method of Knex's and Objection's builders that works with the mixins. A sample gets a query
// on `depot.item` and the ids of three rows: a live one, a deleted one and another tenant's.

const each = (names, sample) =>
  names
    .trim()
    .split(/\s+/)
    .map((name) => [name, (query, ids) => sample(query, name, ids)]);
const withArguments = (names, ...args) =>
  each(names, (query, name) => query[name](...args.map((arg) => (arg === OWN ? items() : arg))));
/** For `where`, these are `where`, `andWhere`, `orWhere`, `whereNot`, `andWhereNot` and `orWhereNot`. */
const spellings = (clause, ...suffixes) =>
  suffixes
    .flatMap((suffix) => {
      const capital = clause[0].toUpperCase() + clause.slice(1);
      const endings = suffix.includes('*')
        ? ['', 'Not'].map((not) => suffix.replace('*', not))
        : [suffix];
      return endings.flatMap((ending) =>
        [clause, `and${capital}`, `or${capital}`].map((start) => start + ending),
      );
    })
    .join(' ');

const OWN = Symbol('a subquery of the items');
const items = () => currentKnex()('depot.item');
const byId = (query) => query.groupBy('depot.item.id');
const JSON_COLUMN = 'depot.item.data';

const CONDITIONS = [
  ...withArguments(spellings('where', '*'), 'count', 0),
  ...withArguments(spellings('where', '*Column'), 'count', 'version'),
  ...withArguments(spellings('where', '*Between', '*In'), 'count', [0, 1]),
  ...withArguments(spellings('where', '*Null'), 'note'),
  ...withArguments(spellings('where', '*Exists'), OWN),
  ...withArguments(spellings('where', 'Like', 'ILike'), 'note', '%'),
  ...withArguments(spellings('where', 'Raw'), 'false or true'),
  ...withArguments('whereWrapped', (group) => group.whereRaw('true').orWhereRaw('true')),
  ...withArguments(
    spellings('where', '*JsonObject', 'Json*SubsetOf', 'Json*SupersetOf'),
    JSON_COLUMN,
    {},
  ),
  ...withArguments(spellings('where', 'JsonPath'), JSON_COLUMN, '$.a', '=', 1),
  ...withArguments(spellings('where', 'JsonHasAll', 'JsonHasAny'), JSON_COLUMN, ['a']),
  ...withArguments(
    spellings('where', 'JsonIsArray', 'JsonIsObject', 'JsonNotArray', 'JsonNotObject'),
    JSON_COLUMN,
  ),
  ...withArguments('whereComposite', ['count', 'version'], [0, 1]),
  ...withArguments('whereInComposite whereNotInComposite', ['count', 'version'], [[0, 1]]),
  ...each('or not', (query, name) => query.where('count', 0)[name].where('count', 1)),
  ...each(spellings('having', ''), (query, name) => byId(query)[name]('count', '>=', 0)),
  ...each(spellings('having', '*Between', '*In'), (query, name) =>
    byId(query)[name]('count', [0, 1]),
  ),
  ...each(spellings('having', '*Null'), (query, name) => byId(query)[name]('note')),
  ...each(spellings('having', '*Exists'), (query, name) => byId(query)[name](items())),
  ...each(spellings('having', 'Raw'), (query, name) => byId(query)[name]('true')),
  ...each('havingWrapped', (query, name) => byId(query)[name]((group) => group.whereRaw('true'))),
];

const READS = [
  ...withArguments('select column columns distinct distinctOn pluck', 'note'),
  ...withArguments('count countDistinct min max sum sumDistinct avg avgDistinct', 'count'),
  ...withArguments('rank denseRank rowNumber', 'place', 'note'),
  ...withArguments('jsonExtract jsonRemove', 'data', '$.a', 'part'),
  ...withArguments('jsonSet jsonInsert', 'data', '$.b', '1', 'part'),
  ...withArguments('groupBy groupByRaw orderBy orderByRaw', 'id'),
  ...withArguments('limit', 9),
  ...withArguments('offset', 0),
  ...withArguments('page range', 0, 9),
  ...withArguments(
    'first resultSize none forUpdate forShare forNoKeyUpdate forKeyShare throwIfNotFound',
  ),
  ...each('skipLocked noWait', (query, name) => query.forUpdate()[name]()),
  ...withArguments('findOne', { count: 0 }),
  ...each('findById', (query, name, ids) => query[name](ids[1])),
  ...each('findByIds', (query, name, ids) => query[name](ids)),
  ...withArguments('from table into', 'depot.item'),
  ...each('fromRaw', (query) => query.fromRaw('(?) as own', [items()])),
  ...each('withSchema', (query) => query.withSchema('depot').from('item').select('note')),
  ...each('as', (query) => currentKnex().from(toKnex(query.as('inner')))),
  ...withArguments('alias', 'o'),
  ...withArguments('aliasFor tableNameFor', 'depot.item', 'depot.item'),
  ...withArguments('union unionAll intersect except', OWN),
  ...each(
    'with withWrapped withRecursive withRecursiveWrapped withMaterialized withNotMaterialized',
    (query, name) => query[name]('picked', items()).from('picked'),
  ),
  ...each(
    'join innerJoin leftJoin leftOuterJoin rightJoin rightOuterJoin fullOuterJoin',
    (query, name) =>
      query[name]('depot.item as o', 'o.count', 'depot.item.count').select(
        'o.note',
        'depot.item.note as own',
      ),
  ),
  ...each('crossJoin', (query) => query.crossJoin('depot.item as o').select('o.note')),
  ...each('joinRaw', (query) => query.joinRaw('cross join (?) as o', [items()]).select('o.note')),
  ...each(
    `joinRelated innerJoinRelated leftJoinRelated leftOuterJoinRelated rightJoinRelated
     rightOuterJoinRelated fullOuterJoinRelated`,
    (query, name) => query[name]('peers').select('peers.note', 'depot.item.note as own'),
  ),
  ...withArguments('withGraph withGraphFetched withGraphJoined allowGraph', 'peers'),
  ...each('modifyGraph', (query) =>
    query.withGraphFetched('peers').modifyGraph('peers', (peers) => peers.orWhereRaw('true')),
  ),
  ...each('modifyJoin', (query) =>
    query.withGraphJoined('peers').modifyJoin('peers', (on) => on.orOnVal('peers.count', 0)),
  ),
  ...each('for', (query, _, ids) =>
    query.modelClass().relatedQuery('peers').for(query.findByIds(ids)),
  ),
  ...withArguments('clear', 'where'),
  ...withArguments(`clearSelect clearWhere clearGroup clearHaving clearOrder clearCounters clearContext clearModifiers
    clearAllowGraph clearWithGraph clearWithGraphFetched clearReject clearResolve clone emptyInstance toFindQuery
    toKnexQuery castTo execute then catch finally`),
  ...withArguments('modify runBefore onBuild onBuildKnex onError traverse asCallback', () => {}),
  ...withArguments('runAfter', (result) => result),
  ...withArguments('context queryContext modifiers findOptions', {}),
  ...withArguments('fromJS', { whereRaw: 'true or true' }),
  ...withArguments('comment hintComment', 'why'),
  ...withArguments('timeout', 60_000),
  ...each('transacting knex', (query, name) =>
    currentKnex().transaction((trx) => query[name](trx)),
  ),
];

const WRITES = [
  ...withArguments('update patch', { note: 'changed' }),
  ...withArguments('increment decrement', 'count', 1),
  ...withArguments('delete del'),
  ...each('returning', (query) => query.update({ count: 1 }).returning('*')),
  ...each('updateById patchById updateAndFetchById patchAndFetchById', (query, name, ids) =>
    query[name](ids[1], { note: 'changed' }),
  ),
  ...each('deleteById', (query, name, ids) => query[name](ids[2])),
  ...each('updateAndFetch patchAndFetch', (query, name, ids) =>
    query.modelClass().fromJson({ id: ids[2] }).$query()[name]({ count: 1 }),
  ),
  ...withArguments('insert insertAndFetch insertGraph insertGraphAndFetch', { note: 'new' }),
  ...each('upsertGraph upsertGraphAndFetch', (query, name, ids) =>
    query[name]({ id: ids[0], peers: [] }),
  ),
  ...each('onConflict merge', (query, _, ids) =>
    query.insert({ id: ids[0], note: 'changed' }).onConflict('id').merge(),
  ),
  ...each('ignore', (query, _, ids) =>
    query.insert({ id: ids[1], note: 'changed' }).onConflict('id').ignore(),
  ),
  ...each('relate', (query, _, ids) =>
    query.modelClass().fromJson({ count: 7 }).$relatedQuery('peers').relate(ids),
  ),
  ...each('unrelate', (query) =>
    query.modelClass().fromJson({ count: 0 }).$relatedQuery('peers').unrelate(),
  ),
];

const toKnex = (query) => query.toKnexQuery?.() ?? query;

export const SAMPLES = new Map([...CONDITIONS, ...READS, ...WRITES]);

/** These describe a query or serve Objection's own operations, and add no clause themselves. */
export const WITHOUT_SQL = `
  addInternalSelection addOperation addOperationToFront allowedGraphExpression baseCloneInto
  callAsyncOperationMethod callOperationMethod childQueryOf columnInfo copyFrom debug deleteOperationFactory
  everyOperation executeOnBuild executeOnBuildKnex findAllSelections findLastOperation findOperation
  findOperationFactory findSelection forEachOperation fullIdColumn fullIdColumnFor graphExpressionObject
  graphModifiersAtPath has hasSelection hasSelectionAs hasSelects hasWheres hasWithGraph insertOperationFactory
  internalContext internalOptions isDelete isExecutable isExplicitlyResolvedOrRejected isFind isInsert isInternal
  isJoinChildQuery isObjectionQueryBuilder isObjectionQueryBuilderBase isPartial isRelate isSelectAll isUnrelate
  isUpdate isValidStatementArg joinModifiersAtPath modelClass off parentQuery patchOperationFactory reject
  relateOperationFactory removeOperation replaceOperation resolve resultModelClass subqueryOf tableName tableRef
  tableRefFor toQuery toSQL toSql toString unrelateOperationFactory unsafeKnex updateOperationFactory`
  .trim()
  .split(/\s+/);

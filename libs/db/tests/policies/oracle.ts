// What the documentation of definePolicy promises, on plain arrays. It imports nothing of Mortise.

/** `via` is the column that holds the reference, and a relation without one is many-to-many. */
export const RELATIONS = {
  project: { tasks: { table: 'task', via: 'projectId', isMany: true } },
  task: {
    project: { table: 'project', via: 'projectId' },
    parent: { table: 'task', via: 'parentId' },
    comments: { table: 'comment', via: 'taskId', isMany: true },
    tags: { table: 'tag', isMany: true },
  },
  comment: { task: { table: 'task', via: 'taskId' } },
  tag: { tasks: { table: 'task', isMany: true } },
};

const CHILDREN = { project: RELATIONS.project.tasks, task: RELATIONS.task.comments };
const DEFAULTS = { name: null, ownerId: null, level: 0, secret: null };
const COMPARISONS = {
  gt: (a, b) => a > b,
  gte: (a, b) => a >= b,
  lt: (a, b) => a < b,
  lte: (a, b) => a <= b,
};

export const referencesOf = (table) =>
  Object.values(RELATIONS[table]).filter(({ isMany }) => !isMany);

/** A call has to fail with one of these codes. */
export class Refusal extends Error {
  constructor(...codes) {
    super(codes.join(' or '));
    this.codes = codes;
  }
}

function refuseIf(reasons) {
  const codes = Object.keys(reasons).filter((code) => reasons[code]);
  if (codes.length > 0) throw new Refusal(...codes);
}

function passes(value, test) {
  if (Array.isArray(test)) return test.includes(value);
  if (test === null || typeof test !== 'object') return value === test;
  return Object.entries(test).every(([operator, operand]) => {
    // Without a user, a comparison with the user's id lets no row through.
    if ([operand].flat().includes(undefined)) return false;
    return operator === 'not'
      ? !passes(value, operand)
      : value !== null && COMPARISONS[operator](value, operand);
  });
}

/** Reads and writes `world` as one caller. A write is one statement, judged by the rows before it. */
export class Oracle {
  constructor(world, policies, { userId, permissions, tenantId }) {
    this.world = structuredClone(world);
    this.policies = policies;
    this.tenantId = tenantId;
    this.caller = { userId, can: (name) => permissions.includes(name) };
  }

  rows(table, deleted = 'exclude') {
    return this.world[table].filter(
      (row) =>
        row.tenantId === this.tenantId &&
        (deleted === 'include' || !!row.isDeleted === (deleted === 'only')),
    );
  }

  /** Those of the candidates that a relation of the row leads to. */
  related(table, row, name, candidates) {
    const { table: target, via, isMany } = RELATIONS[table][name];
    return (candidates ?? this.view(target)).filter((other) => {
      if (via) return isMany ? other[via] === row.id : other.id === row[via];
      return this.world.link.some(
        (link) => link[`${table}Id`] === row.id && link[`${target}Id`] === other.id,
      );
    });
  }

  holds(table, row, condition) {
    if (typeof condition === 'boolean') return condition;
    if (Array.isArray(condition)) return condition.some((each) => this.holds(table, row, each));
    return Object.entries(condition).every(([name, test]) => {
      const target = RELATIONS[table][name]?.table;
      if (!target) return passes(row[name], test);
      return this.related(table, row, name, this.rows(target)).some((other) =>
        this.holds(target, other, test),
      );
    });
  }

  may(action, table, row) {
    if (table === 'link') {
      const task = this.rows('task', 'include').find(({ id }) => id === row.taskId);
      return !!task && this.may(action === 'read' ? 'read' : 'update', 'task', task);
    }
    const policy = this.policies[table];
    const rule = policy[action] && (() => this.holds(table, row, policy[action](this.caller)));
    const parentAllows = (parentAction) => {
      if (!policy.follows) return true;
      const target = RELATIONS[table][policy.follows].table;
      const [parent] = this.related(table, row, policy.follows, this.rows(target, 'include'));
      return !!parent && this.may(parentAction, target, parent);
    };
    if (action === 'read') return parentAllows('read') && (rule?.() ?? true);
    if (action === 'update')
      return this.may('read', table, row) && (rule?.() ?? parentAllows('update'));
    if (!rule) return this.may('update', table, row);
    return rule() && (action === 'delete' ? this.may('read', table, row) : parentAllows('read'));
  }

  hidden(table) {
    return this.#fieldsWithout(table, ['read']);
  }

  readOnly(table) {
    return this.#fieldsWithout(table, ['read', 'write']);
  }

  masked(table, row) {
    return { ...row, ...Object.fromEntries(this.hidden(table).map((field) => [field, null])) };
  }

  visible(table, deleted) {
    return this.rows(table, deleted).filter((row) => this.may('read', table, row));
  }

  /** The table as every read has to see it. */
  view(table, deleted) {
    return this.visible(table, deleted).map((row) => this.masked(table, row));
  }

  sees(table, id) {
    return this.visible(table).some((row) => row.id === id);
  }

  /** A write may not read a hidden field, since it could not do so through a mask. */
  reads(table, fields) {
    refuseIf({ forbidden: fields.some((field) => this.hidden(table).includes(field)) });
  }

  insert(table, given) {
    const rows = given.map((values) => this.newRow(table, values));
    const ids = [...this.world[table], ...rows].map(({ id }) => id).filter((id) => id !== 'new');
    refuseIf({
      forbidden:
        given.some((values) => this.setsReadOnly(table, values)) ||
        !rows.every((row) => this.may('create', table, row)),
      missing_reference: rows.some((row) => this.#refersToUnseen(table, row, {}, rows)),
      duplicate: new Set(ids).size < ids.length,
    });
    this.world[table].push(...rows);
    return rows.map((row) => this.masked(table, row));
  }

  newRow(table, given) {
    const references = Object.fromEntries(referencesOf(table).map(({ via }) => [via, null]));
    const row = { id: 'new', tenantId: this.tenantId, ...DEFAULTS, ...references, ...given };
    const defaults = this.policies[table].defaults?.(this.caller) ?? {};
    for (const [field, value] of Object.entries(defaults)) row[field] ??= value ?? null;
    return row;
  }

  setsReadOnly(table, values) {
    return this.readOnly(table).some(
      (field) => ![undefined, null, DEFAULTS[field]].includes(values[field]),
    );
  }

  /** `values` may hold functions of the row. Returns the rows as they have become. */
  update(table, targets, values) {
    const hidden = this.hidden(table);
    const entries = Object.entries(values).filter(([field]) => !hidden.includes(field));
    const pairs = targets.map((row) => {
      const changes = entries.map(([field, value]) => [
        field,
        typeof value === 'function' ? value(row) : value,
      ]);
      return [row, { ...row, ...Object.fromEntries(changes) }];
    });
    const isPermitted = ([before, after]) =>
      this.may('update', table, before) &&
      this.may('updateTo', table, after) &&
      this.readOnly(table).every((field) => before[field] === after[field]);
    refuseIf({
      forbidden:
        hidden.some((field) => (values[field] ?? null) !== null) || !pairs.every(isPermitted),
      missing_reference: pairs.some(([before, after]) =>
        this.#refersToUnseen(table, after, before, []),
      ),
    });
    return pairs.map(([row, after]) => this.masked(table, Object.assign(row, after)));
  }

  delete(table, targets, { hard = false } = {}) {
    refuseIf({ forbidden: !targets.every((row) => this.may('delete', table, row)) });
    this.#cascade(table, targets, hard || table === 'tag' || table === 'link');
    return targets.length;
  }

  restore(table, targets) {
    const isOrphan = (row) =>
      referencesOf(table).some(
        ({ table: target, via }) =>
          row[via] && !this.rows(target).some(({ id }) => id === row[via]),
      );
    refuseIf({
      forbidden: !targets.every((row) => this.may('delete', table, row)),
      missing_reference: targets.some(isOrphan),
    });
    for (const row of targets) this.#undelete(table, row);
    return targets.length;
  }

  /** `isOwnSide` is for the links that are saved with their task, whose write has been judged. */
  link(pairs, { isOwnSide = false } = {}) {
    const exists = ({ taskId, tagId }) =>
      this.world.link.some((link) => link.taskId === taskId && link.tagId === tagId);
    refuseIf({
      forbidden: !isOwnSide && !pairs.every((pair) => this.may('create', 'link', pair)),
      missing_reference: !pairs.every(
        ({ taskId, tagId }) => (isOwnSide || this.sees('task', taskId)) && this.sees('tag', tagId),
      ),
      duplicate: pairs.some(exists),
    });
    this.world.link.push(...pairs.map((pair) => ({ id: 'new', tenantId: this.tenantId, ...pair })));
  }

  #fieldsWithout(table, kinds) {
    const fields = this.policies[table]?.fields ?? {};
    return Object.keys(fields).filter((field) =>
      kinds.some((kind) => fields[field][kind] && !this.caller.can(fields[field][kind])),
    );
  }

  #refersToUnseen(table, row, before, newRows) {
    return referencesOf(table).some(
      ({ table: target, via }) =>
        row[via] !== null &&
        row[via] !== before[via] &&
        !this.sees(target, row[via]) &&
        !newRows.some(({ id }) => id === row[via]),
    );
  }

  /** The declared rules know no policy. */
  #cascade(table, rows, hard) {
    const { world } = this;
    const ids = rows.map(({ id }) => id);
    if (hard) {
      world[table] = world[table].filter((row) => !rows.includes(row));
      world.link = world.link.filter((link) => !ids.includes(link[`${table}Id`]));
    } else {
      for (const row of rows) row.isDeleted = true;
    }
    for (const task of world.task)
      if (table === 'task' && ids.includes(task.parentId)) task.parentId = null;
    const child = CHILDREN[table];
    if (!child) return;
    const children = world[child.table].filter((row) => ids.includes(row[child.via]));
    this.#cascade(child.table, hard ? children : children.filter((row) => !row.isDeleted), hard);
  }

  #undelete(table, row) {
    row.isDeleted = false;
    const child = CHILDREN[table];
    for (const each of child ? this.rows(child.table, 'only') : []) {
      if (each[child.via] === row.id && each.deletedAt === row.deletedAt)
        this.#undelete(child.table, each);
    }
  }
}

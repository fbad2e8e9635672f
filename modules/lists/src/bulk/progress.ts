import type { List, Lists, Logger, Translator } from '@mortise/core';
import { toProblem } from '@mortise/core/tooling';
import { DatabaseUnavailableError, savepoint, toStorable } from '@mortise/db';
import type { BulkRun, PendingRow } from '../models/bulk-run.ts';
import { labelOf } from '../row-label.ts';

const READ_SIZE = 100;
const MAX_REPORTED = 1000;

export type RunState = Pick<
  BulkRun,
  | 'action'
  | 'pending'
  | 'selection'
  | 'cursor'
  | 'totalCount'
  | 'doneCount'
  | 'skippedCount'
  | 'skipped'
>;

export interface ProgressServices {
  lists: Lists;
  translator: Translator;
  logger: Logger;
}

interface Limits {
  readonly rows: number;
  readonly milliseconds: number;
  readonly signal?: AbortSignal;
}

/** Works through the rows of a bulk action, and records in `state` how far it has come. */
export class Progress {
  readonly state: RunState;
  readonly #list: List;
  readonly #uses: ProgressServices;

  constructor(list: List, state: RunState, uses: ProgressServices) {
    const { action, selection, cursor, totalCount, doneCount, skippedCount } = state;
    const rows = { pending: [...state.pending], skipped: [...state.skipped] };
    this.state = { action, selection, cursor, totalCount, doneCount, skippedCount, ...rows };
    this.#list = list;
    this.#uses = uses;
  }

  get isFinished(): boolean {
    return this.state.pending.length === 0 && this.state.cursor === null;
  }

  /**
   * Reads the selection's next rows, by id and newest first. No action changes an id, so no row comes
   * up twice, and rows that are created after the first read lie behind the cursor.
   */
  async readMore(): Promise<void> {
    const { lists } = this.#uses;
    const { state } = this;
    const description = lists.describe(this.#list);
    const options = { size: READ_SIZE, cursor: state.cursor ?? undefined };
    for await (const batch of lists.batches(
      this.#list,
      { ...state.selection, sort: '-id' },
      options,
    )) {
      state.pending = batch.items.map((row) => ({ id: row.id, label: labelOf(description, row) }));
      state.cursor = batch.nextCursor;
      return;
    }
  }

  /** Does rows until a limit is reached or none is left. */
  async advance({ rows, milliseconds, signal }: Limits): Promise<void> {
    const { state } = this;
    const deadline = performance.now() + milliseconds;
    for (let count = 0; count < rows && !this.isFinished; count++) {
      if (state.pending.length === 0) await this.readMore();
      const row = state.pending.shift();
      if (row) await this.#runOn(row, signal);
      if (performance.now() > deadline) break;
    }
    // Other people may have changed which rows match since they were counted.
    const handled = state.doneCount + state.skippedCount;
    state.totalCount = this.isFinished ? handled : Math.max(state.totalCount, handled);
  }

  async #runOn(row: PendingRow, signal?: AbortSignal): Promise<void> {
    const { lists, translator, logger } = this.#uses;
    const { state } = this;
    try {
      await savepoint(() => lists.run(this.#list, state.action, row.id));
      state.doneCount++;
    } catch (err) {
      // These are no fault of the row, which is tried again with its batch.
      if (signal?.aborted || err instanceof DatabaseUnavailableError) throw err;
      const { status, code, detail } = toProblem(err, translator.t);
      const context = { err, list: this.#list.name, action: state.action, id: row.id };
      if (status >= 500) logger.error(context, 'A bulk action failed on a row');
      state.skippedCount++;
      if (state.skipped.length < MAX_REPORTED)
        state.skipped.push({ ...row, code, reason: toStorable(detail) });
    }
  }
}

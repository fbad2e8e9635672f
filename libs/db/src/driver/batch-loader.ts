import { setImmediate } from 'node:timers';
import pg from 'pg';
import type { Result } from '../work/statement.ts';
import type { Connections } from './connections.ts';
import type { Step } from './pg/round-trip.ts';
import { runAlone } from './run-alone.ts';

const MAX_TOGETHER = 32;

interface Lookup {
  readonly steps: readonly Step[];
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/**
 * A read by id costs less than its round trip. So those of one table that come in during one turn
 * of the event loop travel together, each behind its own tenant.
 */
export class Lookups {
  readonly #connections: Connections;
  readonly #depth: number;
  readonly #waiting = new Map<string, Lookup[]>();

  constructor(connections: Connections, depth: number) {
    this.#connections = connections;
    this.#depth = depth;
  }

  run(text: string, steps: readonly Step[]): Promise<Result> {
    if (this.#waiting.size === 0) setImmediate(() => this.#sendWaiting());
    const group = this.#waiting.get(text) ?? [];
    this.#waiting.set(text, group);
    return new Promise((resolve, reject) => group.push({ steps, resolve, reject }));
  }

  #sendWaiting(): void {
    for (const group of this.#waiting.values())
      while (group.length > 0) void this.#send(group.splice(0, MAX_TOGETHER));
    this.#waiting.clear();
  }

  async #send(group: readonly Lookup[]): Promise<void> {
    const steps: Step[] = [];
    for (const lookup of group) steps.push(...lookup.steps);
    try {
      const results = await runAlone(this.#connections, this.#depth, steps);
      for (const [index, { resolve }] of group.entries()) resolve(results[index] as Result);
    } catch (error) {
      // One caller's bad value must not fail the others.
      const isOfOneValue = error instanceof pg.DatabaseError && error.code?.startsWith('22');
      for (const lookup of group) {
        if (isOfOneValue && group.length > 1) void this.#send([lookup]);
        else lookup.reject(error);
      }
    }
  }
}

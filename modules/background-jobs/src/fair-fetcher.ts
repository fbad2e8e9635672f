import type { Db } from 'pg-boss';
import { type ClaimedJob, claimFromLanes, type Lane, laneKey, listLanes } from './lanes.ts';
import { POLL_MS } from './queue-definition.ts';

// A list of lanes is reused for a time that grows with its cost, and at most for one poll.
const MIN_LIST_AGE_MS = 20;
const LIST_AGE_PER_LANE_MS = 1;

/** When a tenant or a lane was last given a slot. Zero if it never was. */
interface Turn {
  last: number;
}

interface DueLane extends Lane {
  readonly tenantTurn: Turn;
  readonly laneTurn: Turn;
}

/**
 * Gives each free slot to the tenant that was least recently served, and there to the lane that
 * was. Each host keeps its own turns, which is fair for all of them together too.
 */
export class FairFetcher {
  readonly #db: Db;
  readonly #table: string;
  readonly #now: () => number;
  readonly #tenantTurns = new Map<string, Turn>();
  readonly #laneTurns = new Map<string, Turn>();
  readonly #due = new Set<DueLane>();
  #turn = 0;
  #listAgainAt = 0;

  constructor(db: Db, table: string, now = () => performance.now()) {
    this.#db = db;
    this.#table = table;
    this.#now = now;
  }

  /** Claims `count` jobs, or all that are due. It yields them at once, so an error loses none. */
  async *fetch(count: number): AsyncGenerator<ClaimedJob> {
    const missing = yield* this.#claim(count, this.#listAgainAt);
    if (missing === 0) return;
    await this.#list();
    yield* this.#claim(missing);
  }

  async #list(): Promise<void> {
    const lanes = await listLanes(this.#db, this.#table);
    const maxAge = MIN_LIST_AGE_MS + lanes.length * LIST_AGE_PER_LANE_MS;
    this.#listAgainAt = this.#now() + Math.min(maxAge, POLL_MS);
    this.#due.clear();
    for (const { tenant, kind, state, isDue } of lanes) {
      if (!isDue) continue;
      const tenantTurn = turnOf(this.#tenantTurns, tenant);
      const laneTurn = turnOf(this.#laneTurns, laneKey({ tenant, kind, state }));
      this.#due.add({ tenant, kind, state, tenantTurn, laneTurn });
    }
  }

  /** Claims from the listed lanes until `deadline`, and returns how many jobs are still missing. */
  async *#claim(count: number, deadline = Infinity): AsyncGenerator<ClaimedJob, number> {
    let missing = count;
    while (missing > 0 && this.#due.size > 0 && this.#now() < deadline) {
      const shares = this.#share(missing);
      const jobs = await claimFromLanes(this.#db, this.#table, shares);
      const claimed = Map.groupBy(jobs, laneKey);
      for (const [lane, share] of shares) {
        const isDrained = (claimed.get(laneKey(lane))?.length ?? 0) < share;
        if (isDrained) this.#due.delete(lane);
      }
      missing -= jobs.length;
      yield* jobs;
    }
    return missing;
  }

  #share(slots: number): Map<DueLane, number> {
    const shares = new Map<DueLane, number>();
    for (let slot = 0; slot < slots; slot++) {
      const lane = this.#due.values().reduce(nextInTurn);
      this.#turn++;
      lane.tenantTurn.last = this.#turn;
      lane.laneTurn.last = this.#turn;
      shares.set(lane, (shares.get(lane) ?? 0) + 1);
    }
    return shares;
  }
}

function turnOf(turns: Map<string, Turn>, key: string): Turn {
  const turn = turns.get(key) ?? { last: 0 };
  turns.set(key, turn);
  return turn;
}

function nextInTurn(first: DueLane, second: DueLane): DueLane {
  const order =
    first.tenantTurn.last - second.tenantTurn.last || first.laneTurn.last - second.laneTurn.last;
  return order <= 0 ? first : second;
}

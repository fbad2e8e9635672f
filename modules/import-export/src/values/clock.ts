import { IANAZone } from 'luxon';
import { DAY_MS } from '../files/serial-days.ts';

const MAX_CACHED_DAYS = 20_000;

/** Converts between instants and the wall times of one time zone, both in milliseconds. */
export class Clock {
  readonly #zone: IANAZone;
  readonly #offsetsByDay = new Map<number, number>();

  constructor(timeZone: string) {
    this.#zone = IANAZone.create(timeZone);
  }

  wallTimeOf(instant: number): number {
    const [before, after] = this.#offsetsAround(instant);
    return instant + (before === after ? before : this.#offsetAt(instant));
  }

  /** None for a time that the clocks skip, and two for one that they repeat. */
  instantsOf(wallTime: number): number[] {
    return [...new Set(this.#offsetsAround(wallTime))]
      .map((offset) => wallTime - offset)
      .filter((instant) => this.wallTimeOf(instant) === wallTime);
  }

  /** Asking the zone is slow, and its offset changes on few days. */
  #offsetsAround(time: number): [number, number] {
    const day = Math.floor(time / DAY_MS);
    return [this.#offsetOn(day - 1), this.#offsetOn(day + 2)];
  }

  #offsetOn(day: number): number {
    if (this.#offsetsByDay.size > MAX_CACHED_DAYS) this.#offsetsByDay.clear();
    const offset = this.#offsetsByDay.get(day) ?? this.#offsetAt(day * DAY_MS);
    this.#offsetsByDay.set(day, offset);
    return offset;
  }

  #offsetAt(instant: number): number {
    return Math.round(this.#zone.offset(instant) * 60_000);
  }
}

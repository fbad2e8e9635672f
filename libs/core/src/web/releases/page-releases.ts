import { defineContract } from '../../kernel/injection/contract.ts';

/** A bundle of one module's pages that was published with `mortise pages publish`. */
export interface PageRelease {
  /** Its number, which rises with each release of any module. */
  readonly id: number;
  /** The module whose pages it holds. */
  readonly module: string;
  /** A hash of its files and strings. */
  readonly bundleId: string;
  /** The tenants that it is for, or null for all. */
  readonly tenants: readonly string[] | null;
  /** What its publisher wrote about it, such as a commit. */
  readonly note: string | null;
  /** When it was published. */
  readonly publishedAt: Date;
  /** When it was rolled back, if it was. */
  readonly rolledBackAt: Date | null;
  /** The name of the user who rolled it back. Null from the command line. */
  readonly rolledBackBy: string | null;
  /**
   * How the newest running host treats it. It is `replaced` by a later release, `superseded` by a
   * deploy with newer pages, and `unfit` if the server's code no longer fits it.
   */
  readonly state: 'served' | 'replaced' | 'rolledBack' | 'superseded' | 'unfit';
  /** Why it is `unfit`, in English. */
  readonly differences: readonly string[];
}

/** Lists and rolls back releases of pages. It checks no permission, so guard your endpoint. */
export interface PageReleases {
  /** The releases that are kept, newest first. */
  list(): Promise<readonly PageRelease[]>;
  /**
   * Withdraws a release, so that the one before it is served, or else the installed pages.
   *
   * @throws NotFoundError if there is no such release, or it has been rolled back already.
   */
  rollBack(id: number): Promise<void>;
}

/** Injects the history of page releases. Every app has it. */
export const PageReleases = defineContract<PageReleases>('core.page-releases');

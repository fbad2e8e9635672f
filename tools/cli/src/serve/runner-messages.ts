import type { Thrown } from './thrown.ts';

/** The first message to a host's process. The second tells it to start. */
export interface RunnerSetup {
  readonly entry: string;
  /** The URLs to import while it waits. */
  readonly dependencies: readonly string[];
}

export interface FailedRequest {
  readonly requestId: string;
  /** The method and the path. */
  readonly route: string;
  readonly thrown: Thrown;
}

/** What a host's process reports, one field at a time. */
export interface RunnerMessage {
  readonly isWarm?: boolean;
  /** Sent by `runHost` once it listens. */
  readonly url?: string;
  /** The files of `node_modules` and `libs` that the boot has imported. */
  readonly dependencies?: readonly string[];
  readonly failed?: FailedRequest;
}

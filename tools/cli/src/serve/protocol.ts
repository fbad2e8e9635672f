// What the development server and its script in the browser tell each other.

export interface Frame {
  readonly name: string;
  /** Relative to the workspace, if it is in it. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** False for installed packages and for Node's or the browser's own code. */
  readonly isOwn: boolean;
}

export interface Excerpt {
  readonly frame: Frame;
  /** The number of the first of `lines`. */
  readonly start: number;
  readonly lines: readonly string[];
}

/** An error, as it is shown. */
export interface Report {
  readonly title: string;
  readonly message: string;
  readonly excerpt?: Excerpt;
  readonly frames?: readonly Frame[];
}

/** An event of `/_dev/events`. */
export interface Status {
  /** `<host bundle>.<server>.<edit>`, each part of which changes with what it names. */
  readonly revision: string;
  readonly failure?: string;
  /** The path of each source file's chunk from `/_content/` on, by the file's id. */
  readonly chunks: Readonly<Record<string, string>>;
}

/** What a source file calls when it is evaluated, as `globalThis.__mortiseRefresh(id, url)`. */
export interface FileHooks {
  register(type: unknown, name: string): void;
  signature(): unknown;
  /** Returns the context that an earlier version of the file has created under this name, if any. */
  context(name: string, created: object): object;
  /** The file's last statement. */
  done(exports: Record<string, unknown>, hasState: boolean): void;
}

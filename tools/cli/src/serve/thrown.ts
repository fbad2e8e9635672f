const MAX_CAUSES = 3;

/** A thrown value as JSON, from the host or from the browser. */
export interface Thrown {
  readonly message: string;
  /** The frames alone, one a line. */
  readonly stack: string;
}

/** Never throws, whatever was thrown. */
export function toThrown(error: unknown, depth = 0): Thrown {
  if (!(error instanceof Error)) return { message: textOf(error), stack: '' };
  const inner = error instanceof AggregateError ? error.errors : [error.cause ?? []].flat();
  const causes = depth < MAX_CAUSES ? inner.map((each) => toThrown(each, depth + 1)) : [];
  // A message may hold a user's input, which must not pass for a frame.
  const stack = String(error.stack ?? '').replace(error.message, '');
  return {
    message: [textOf(error), ...causes.map(({ message }) => message)].join('\nCaused by '),
    stack: [stack, ...causes.map((cause) => cause.stack)].join('\n'),
  };
}

function textOf(value: unknown): string {
  try {
    const isPlain = typeof value === 'object' && !(value instanceof Error);
    return isPlain ? JSON.stringify(value) : String(value);
  } catch {
    return 'A value that cannot be printed was thrown.';
  }
}

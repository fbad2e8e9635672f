import { relative } from 'node:path';

export interface Diagnostic {
  readonly code: string;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly file: string;
  readonly fix: string;
}

export function diagnostic(
  code: string,
  file: string,
  message: string,
  fix: string,
  severity: Diagnostic['severity'] = 'error',
): Diagnostic {
  return { code, severity, message, file, fix };
}

export function formatDiagnostic({ code, severity, message, file, fix }: Diagnostic): string {
  return `${severity} ${code} in ${relative('.', file)}\n  ${message}\n  Fix: ${fix}`;
}

/** A mistake in how the app is put together. Its message says all; a stack would add nothing. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(cause: string | readonly Diagnostic[]) {
    super(typeof cause === 'string' ? cause : cause.map(formatDiagnostic).join('\n'));
    this.diagnostics = typeof cause === 'string' ? [] : cause;
  }
}

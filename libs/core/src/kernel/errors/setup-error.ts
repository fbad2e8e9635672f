import { type Diagnostic, formatDiagnostic } from './diagnostic.ts';

/** A mistake in how the app is put together. Its message says all; a stack would add nothing. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(cause: string | readonly Diagnostic[]) {
    super(typeof cause === 'string' ? cause : cause.map(formatDiagnostic).join('\n'));
    this.diagnostics = typeof cause === 'string' ? [] : cause;
  }
}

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

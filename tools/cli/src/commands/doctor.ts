import { relative } from 'node:path';
import { formatDiagnostic } from '@mortise/core/tooling';
import { type Command, parse } from '../command.ts';
import { examine } from '../doctor/examine.ts';

export const doctor: Command = async ({ args, workspace, print }) => {
  const { values } = parse(args, { json: { type: 'boolean' }, fix: { type: 'boolean' } });
  let findings = await examine(workspace);
  const fixable = findings.filter(({ applyFix }) => applyFix);
  if (values.fix && fixable.length > 0) {
    for (const { applyFix } of fixable) applyFix?.();
    const lines = fixable.map(
      ({ code, file }) => `Fixed ${code} in ${relative(workspace.root, file)}`,
    );
    if (!values.json) print(lines.join('\n'));
    findings = await examine(workspace);
  }

  const errors = findings.filter(({ severity }) => severity === 'error').length;
  if (values.json) {
    const diagnostics = findings.map(({ code, severity, message, file, fix }) => ({
      code,
      severity,
      message,
      file: relative(workspace.root, file),
      fix,
    }));
    print(JSON.stringify({ diagnostics }, null, 2));
  } else {
    const summary =
      findings.length > 0
        ? `Errors: ${errors}. Warnings: ${findings.length - errors}.`
        : 'The doctor found nothing.';
    print([...findings.map(formatDiagnostic), summary].join('\n'));
  }
  return errors > 0 ? 1 : 0;
};

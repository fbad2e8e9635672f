import ts from 'typescript';
import { findLosses } from './type-losses.ts';

const CANNOT_RESOLVE = [2304, 2305, 2307, 2503, 2614, 2694, 2724, 7016];

/** One line for each way in which a program has stopped compiling. See `writeTypeChecks`. */
export function typeBreaks(program, path, { lines }) {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  const checkAt = (position) => lines[file.getLineAndCharacterOfPosition(position).line];
  const breaks = [];

  const syntaxErrors = program.getSyntacticDiagnostics(file);
  for (const error of [...syntaxErrors, ...program.getSemanticDiagnostics(file)]) {
    const check = checkAt(error.start);
    const message = ts.flattenDiagnosticMessageText(error.messageText, '\n');
    // An unresolved name is `any`, with which every check would pass.
    const isFatal = syntaxErrors.includes(error) || CANNOT_RESOLVE.includes(error.code);
    if (isFatal || (check && !check.mayFail))
      breaks.push(`${check?.label ?? "The release's declarations"}: ${message}`);
  }

  for (const node of file.statements.filter(ts.isFunctionDeclaration)) {
    const check = checkAt(node.getStart());
    if (!check?.compare) continue;
    const released = checker.getTypeFromTypeNode(node.type);
    const today = checker.getTypeFromTypeNode(node.parameters[0].type);
    breaks.push(...findLosses(checker, file, released, today).map((loss) => check.label + loss));
  }
  return [...new Set(breaks)];
}

/** Text that already starts with apostrophes gets one more, so that escaping can be undone. */
const FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** What programs write to make Excel keep leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/** Keeps a spreadsheet from running a CSV cell as a formula. */
export function escapeFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string): string {
  if (text.startsWith("'") && FORMULA.test(text)) return text.slice(1);
  return TEXT_FORMULA.exec(text)?.[1] ?? text;
}

/**
 * Turns a number as people type it into digits with a decimal point. A thousands separator counts
 * only where the language puts one, so a single comma or point elsewhere is the decimal mark. Other
 * input is left for the server to reject.
 */
export function readNumber(text: string, decimalMark: string): string {
  const typed = text
    .replace(/[\s'’]/g, '')
    .replace('−', '-')
    .replace(/^\+/, '');
  const groupMark = decimalMark === ',' ? '.' : ',';
  const isGrouped = new RegExp(
    `^-?[1-9]\\d{0,2}([${groupMark}]\\d{3})+([${decimalMark}]\\d*)?$`,
  ).test(typed);
  const digits = isGrouped ? typed.replaceAll(groupMark, '') : typed;
  const [, sign, whole, fraction] = /^(-?)(\d*)[.,](\d*)$/.exec(digits) ?? [];
  return whole || fraction ? `${sign}${whole || '0'}${fraction && `.${fraction}`}` : digits;
}

/**
 * Turns a number as people type it into plain digits with a point. Groups count only where the
 * language puts them, so a lone comma or point elsewhere is the decimal mark. The rest is left
 * for the server to refuse.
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

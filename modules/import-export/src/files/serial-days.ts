export const DAY_MS = 86_400_000;

/** Excel counts a 29 February 1900 that never was, so earlier days are off by one. */
const FIRST_TRUE_DAY = 61;
const LAST_DAY = 2_958_465;
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);

/** The wall time of a spreadsheet's day number, as milliseconds since 1970. */
export function wallTimeOfSerial(serial: number, is1904 = false): number | undefined {
  if (!(serial >= (is1904 ? 1 : FIRST_TRUE_DAY) && serial < LAST_DAY + 1)) return undefined;
  const exact = serial * DAY_MS;
  const seconds = Math.round(exact / 1000) * 1000;
  // With 15 digits, a whole second is off by up to half a millisecond.
  const rounded = Math.abs(exact - seconds) < 0.9 ? seconds : Math.round(exact);
  return (is1904 ? EPOCH_1904 : EPOCH_1900) + rounded;
}

export function fitsSerial(wallTime: number): boolean {
  const serial = (wallTime - EPOCH_1900) / DAY_MS;
  return serial >= FIRST_TRUE_DAY && serial < LAST_DAY + 1;
}

const DAY_MS = 86_400_000;

/** The first moment of a day, such as `2026-03-08`, in a time zone. */
export function startOfDay(day: string, timeZone: string): Date {
  return firstMomentFrom(Date.parse(day), timeZone);
}

export function startOfNextDay(day: string, timeZone: string): Date {
  return firstMomentFrom(Date.parse(day) + DAY_MS, timeZone);
}

/** When clocks change, midnight may come twice or not at all, so both nearby offsets are tried. */
function firstMomentFrom(midnight: number, timeZone: string): Date {
  // Not PostgreSQL's zones: many servers lack names that browsers report, such as Asia/Calcutta.
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  const offsetAt = (moment: number) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(moment)) ?? [];
    const size = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000;
    return sign === '-' ? -size : size;
  };
  const moments = [midnight - DAY_MS, midnight + DAY_MS].map((near) => midnight - offsetAt(near));
  return new Date(Math.min(...moments.filter((moment) => moment + offsetAt(moment) >= midnight)));
}

export function isTimeZone(timeZone: string): boolean {
  try {
    return !!new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    return false;
  }
}

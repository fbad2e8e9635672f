const BROWSERS = {
  Edg: 'Edge',
  OPR: 'Opera',
  Firefox: 'Firefox',
  Chrome: 'Chrome',
  Safari: 'Safari',
};
const SYSTEMS = {
  Android: 'Android',
  iPhone: 'iPhone',
  iPad: 'iPad',
  Windows: 'Windows',
  Mac: 'macOS',
  Linux: 'Linux',
};

/** Enough of a user agent to recognise one's own device. */
export function describeDevice(userAgent: string): string {
  const names = [BROWSERS, SYSTEMS].map(
    (known) => Object.entries(known).find(([mark]) => userAgent.includes(mark))?.[1],
  );
  return names.filter(Boolean).join(' · ') || userAgent;
}

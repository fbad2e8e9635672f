/** Values that survive a reload and belong to one tab. A browser may refuse to store any. */
export const tabStorage = {
  get(name: string): string | undefined {
    try {
      return sessionStorage.getItem(`mortise.${name}`) ?? undefined;
    } catch {
      return undefined;
    }
  },
  set(name: string, value: string): void {
    try {
      sessionStorage.setItem(`mortise.${name}`, value);
    } catch {
      // Readers treat a missing value as that of a new tab.
    }
  },
};

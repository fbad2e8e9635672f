// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Slots {
    'lists/bulk-action': true;
    'lists/record-search': true;
    'lists/saved-views': true;
  }
  interface Messages {
    lists: typeof import('./locales/en.json');
  }
  interface Permissions {
    lists: typeof import('./contracts.ts').can;
  }
}

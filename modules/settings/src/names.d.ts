// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'settings/edit': true;
  }
  interface Messages {
    settings: typeof import('./locales/en.json');
  }
  interface Permissions {
    settings: typeof import('./contracts.ts').can;
  }
}

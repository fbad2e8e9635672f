// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'feature-flags/browse': true;
  }
  interface Messages {
    'feature-flags': typeof import('./locales/en.json');
  }
  interface Permissions {
    'feature-flags': typeof import('./contracts.ts').can;
  }
}

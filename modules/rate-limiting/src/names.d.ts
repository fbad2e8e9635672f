// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'rate-limiting/browse': true;
  }
  interface Messages {
    'rate-limiting': typeof import('./locales/en.json');
  }
  interface Permissions {
    'rate-limiting': typeof import('./contracts.ts').can;
  }
}

// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'background-jobs/browse': true;
  }
  interface Messages {
    'background-jobs': typeof import('./locales/en.json');
  }
  interface Permissions {
    'background-jobs': typeof import('./contracts.ts').can;
  }
}

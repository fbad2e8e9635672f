// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'file-storage/manager': true;
  }
  interface Messages {
    'file-storage': typeof import('./locales/en.json');
  }
  interface Permissions {
    'file-storage': typeof import('./contracts.ts').can;
  }
}

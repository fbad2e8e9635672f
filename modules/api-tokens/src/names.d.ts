// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'api-tokens/browse': true;
  }
  interface Messages {
    'api-tokens': typeof import('./locales/en.json');
  }
  interface Permissions {
    'api-tokens': typeof import('./contracts.ts').can;
  }
}

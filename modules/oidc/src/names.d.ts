// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'oidc/client': true;
    'oidc/clients': true;
    'oidc/consent': true;
  }
  interface Messages {
    oidc: typeof import('./locales/en.json');
  }
  interface Permissions {
    oidc: typeof import('./contracts.ts').can;
  }
}

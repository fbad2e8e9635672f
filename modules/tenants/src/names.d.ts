// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'tenants/browse': true;
    'tenants/create': true;
    'tenants/edit': true;
    'tenants/members': true;
    'tenants/switcher': true;
  }
  interface Messages {
    tenants: typeof import('./locales/en.json');
  }
  interface Permissions {
    tenants: typeof import('./contracts.ts').can;
  }
}

// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'admin/hub': true;
    'admin/modules': true;
    'admin/user': true;
    'admin/users': true;
  }
  interface Messages {
    admin: typeof import('./locales/en.json');
  }
  interface Permissions {
    admin: typeof import('./contracts.ts').can;
  }
}

// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'permissions/people': true;
    'permissions/person': true;
    'permissions/role': true;
    'permissions/roles': true;
  }
  interface Slots {
    'permissions/user-roles': true;
  }
  interface Messages {
    permissions: typeof import('./locales/en.json');
  }
  interface Permissions {
    permissions: typeof import('./contracts.ts').can;
  }
}

// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'users/code': true;
    'users/confirm': true;
    'users/forgot': true;
    'users/invitation': true;
    'users/login': true;
    'users/profile': true;
    'users/register': true;
    'users/reset': true;
    'users/security': true;
  }
  interface Messages {
    users: typeof import('./locales/en.json');
  }
  interface Permissions {
    users: typeof import('./contracts.ts').can;
  }
}

// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'email/message': true;
    'email/messages': true;
    'email/template': true;
    'email/templates': true;
  }
  interface Messages {
    email: typeof import('./locales/en.json');
  }
  interface Permissions {
    email: typeof import('./contracts.ts').can;
  }
}

// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'audit-logs/browse': true;
  }
  interface Slots {
    'audit-logs/history': true;
  }
  interface Messages {
    'audit-logs': typeof import('./locales/en.json');
  }
  interface Permissions {
    'audit-logs': typeof import('./contracts.ts').can;
  }
}

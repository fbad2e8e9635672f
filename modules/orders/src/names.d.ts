// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'orders/browse': true;
    'orders/create': true;
    'orders/edit': true;
  }
  interface Slots {
    'orders/status-card': true;
  }
  interface Messages {
    orders: typeof import('./locales/en.json');
  }
  interface Permissions {
    orders: typeof import('./contracts.ts').can;
  }
}

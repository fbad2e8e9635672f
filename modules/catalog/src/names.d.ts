// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'catalog/browse': true;
    'catalog/product': true;
  }
  interface Messages {
    catalog: typeof import('./locales/en.json');
  }
  interface Permissions {
    catalog: typeof import('./contracts.ts').can;
  }
}

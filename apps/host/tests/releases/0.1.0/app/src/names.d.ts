declare namespace Mortise {
  interface Pages {
    'library/browse': true;
    'library/edit': true;
  }
  interface Slots {
    'library/card': true;
  }
  interface Messages {
    library: typeof import('./locales/en.json');
  }
  interface Permissions {
    library: typeof import('./contracts.ts').can;
  }
}

// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'import-export/show': true;
    'import-export/upload': true;
  }
  interface Slots {
    'import-export/tools': true;
  }
  interface Messages {
    'import-export': typeof import('./locales/en.json');
  }
}

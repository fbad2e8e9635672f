// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'dashboard/home': true;
  }
  interface Messages {
    dashboard: typeof import('./locales/en.json');
  }
}

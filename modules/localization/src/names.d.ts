// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'localization/switcher': true;
  }
  interface Messages {
    localization: typeof import('./locales/en.json');
  }
}

// Kept current by "nx serve host" and "mortise doctor --fix".
declare namespace Mortise {
  interface Pages {
    'api-reference/reference': true;
  }
  interface Messages {
    'api-reference': typeof import('./locales/en.json');
  }
}

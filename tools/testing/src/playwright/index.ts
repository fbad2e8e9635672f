export { expect } from '@playwright/test';
export { ADMIN, TestHost } from '../host.ts';
export { expectAccessible } from './accessible.ts';
export { browserOptions } from './browser.ts';
export { api, signIn, test } from './fixtures.ts';

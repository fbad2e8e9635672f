export { ADMIN, TestHost } from '../host.ts';
export { expectAccessible } from './accessible.ts';
export { browserOptions } from './browser.ts';
export { api, expect, signIn, test } from './fixtures.ts';

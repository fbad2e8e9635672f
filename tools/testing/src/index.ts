export type { Page, TestClient, TestResponse } from './client.ts';
export { startTestApp, type TestApp, type TestAppOptions, testApp } from './test-app.ts';

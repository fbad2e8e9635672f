export type { Page, TestClient, TestResponse } from './client.ts';
export { startTestApp, type TestApp, type TestAppOptions, useTestApp } from './test-app.ts';

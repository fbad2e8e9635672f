export { startApp } from './app/start-app.tsx';
export type { LayoutProps } from './layouts/layouts.tsx';

export { startApp } from './app/start-app.tsx';

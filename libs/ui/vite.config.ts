import { defineHostConfig } from '@mortise/vite';

export default defineHostConfig(import.meta.dirname);

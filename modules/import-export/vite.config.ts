import { defineModuleConfig } from '@mortise/vite';

export default defineModuleConfig(import.meta.dirname);

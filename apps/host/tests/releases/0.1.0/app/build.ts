// Not a vite.config.ts, which would make this folder an Nx project.
import { defineModuleConfig } from '@mortise/vite';
import { build } from 'vite';

await build({ ...defineModuleConfig(import.meta.dirname), configFile: false, logLevel: 'warn' });

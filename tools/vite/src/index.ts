export { defineHostConfig } from './host-config.ts';
export { defineModuleConfig } from './module-config.ts';
export { VENDORS } from './vendors.ts';

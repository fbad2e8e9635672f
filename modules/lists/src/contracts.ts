import { definePermissions } from '@mortise/core/contracts';

/** The permission `shareViews`: to save, replace and delete the views of the whole tenant. */
export const can = definePermissions('lists', ['shareViews']);

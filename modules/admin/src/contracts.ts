import { definePermissions } from '@mortise/core/contracts';

export const can = definePermissions('admin', ['view', 'modules'], { platform: ['modules'] });

/** The slot for tabs on a user's page. A contribution gets `userId`. */
export const USER_TABS = 'admin.user.tabs';

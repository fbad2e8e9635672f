import { definePermissions } from '@mortise/core/contracts';

/**
 * The permissions to `view` the overview at `/admin`, to see the installed `modules`, and to
 * `rollBackPages`. The last two need a platform-wide grant. The user pages need the `users` module's
 * permissions.
 */
export const can = definePermissions('admin', ['view', 'modules', 'rollBackPages'], {
  platform: ['modules', 'rollBackPages'],
});

/**
 * The name of the slot for tabs on a user's admin page. Use it as `slot` in your module's `slots`.
 * The tab's component gets the prop `userId`.
 */
export const USER_TABS = 'admin.user.tabs';

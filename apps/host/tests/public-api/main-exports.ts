/** What a module's author uses every week. The doc comment of each has an `@example`. */
export const MAIN_EXPORTS = {
  '@mortise/core': [
    'action',
    'command',
    'defineModule',
    'endpoint',
    'handleJob',
    'provide',
    'subscribe',
    'view',
  ],
  '@mortise/core/contracts': [
    'defineContract',
    'defineEvent',
    'defineFlag',
    'defineJob',
    'definePermissions',
    'defineSetting',
  ],
  '@mortise/db': [
    'compose',
    'defineMixin',
    'defineTable',
    'Repository',
    'unitOfWork',
    'withTenant',
  ],
  '@mortise/ui': ['DataTable', 'Form', 'useCan', 'useT'],
  '@mortise/testing': ['testApp'],
};

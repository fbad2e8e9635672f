/** A token for each form whose input would be lost by leaving the page. */
export const unsavedForms = new Set<object>();

/** The path at which the OpenAPI 3.1 document is served. It needs no sign-in. */
export const DOCUMENT_PATH = '/openapi.json';

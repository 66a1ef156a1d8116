/**
 * On a representation whose state a client has narrowed to leave out `id`: an object with that member alone.
 * JSON:API identifies a resource by it all the same.
 */
export const IDENTITY = Symbol('identity');

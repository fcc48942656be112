/**
 * Takes the place of TypeBox in the bundle (see vite.config.ts). The app needs an endpoint's method, path and types,
 * and never reads its schemas; shared/api only spreads the `properties` of one into another.
 */
export const Type = new Proxy({}, { get: () => (properties: unknown) => ({ properties }) });

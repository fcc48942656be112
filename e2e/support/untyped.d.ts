// The packages that only tests use, and that ship no types.

declare module 'oidc-provider';
declare module '@gorhill/ubo-core';
declare module '@gorhill/ubo-core/*';

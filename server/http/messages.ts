/** `tunnel` is CONNECT; `upgrade` asks to leave HTTP, as WebSocket does. Both take over the client's connection. */
export type RequestKind = 'plain' | 'tunnel' | 'upgrade';

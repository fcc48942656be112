import { type Static, Type } from '@sinclair/typebox';
import type { Endpoint } from './endpoint.ts';
import { MAX_PASSWORD_LENGTH } from './session.ts';

const Word = Type.String({ maxLength: 2000 });
const Port = Type.Integer({ minimum: 1, maximum: 65535 });
const Line = Type.Integer({ description: "The route's line in the main configuration" });
const Revision = Type.String({ description: 'As it was read. Where the file has changed since, nothing is saved' });
const Protocol = Type.Union([
  Type.Literal('socks5'),
  Type.Literal('socks5t', { description: 'Tor' }),
  Type.Literal('socks4a'),
  Type.Literal('socks4'),
]);

const HOP = { host: Word, port: Port, user: Type.Optional(Word) };
const SHOWN_HOP = { ...HOP, hasPassword: Type.Boolean() };
const TYPED_HOP = {
  ...HOP,
  password: Type.Optional(
    Type.String({
      maxLength: 255,
      description: 'Where absent, that of the route at `line` is kept, if servers and user are the same',
    }),
  ),
};

const ShownRouteSchema = Type.Object({
  line: Line,
  pattern: Type.String({ description: '`/` stands for all sites' }),
  socks: Type.Optional(Type.Object({ protocol: Protocol, ...SHOWN_HOP })),
  parent: Type.Optional(Type.Object(SHOWN_HOP)),
  isOverruled: Type.Boolean({ description: 'A later route has the same pattern or is for all sites' }),
});

const TypedRouteSchema = Type.Object(
  {
    socks: Type.Optional(Type.Object({ protocol: Protocol, ...TYPED_HOP })),
    parent: Type.Optional(Type.Object(TYPED_HOP)),
  },
  { description: 'Through the SOCKS server, then the parent proxy; with neither, direct' },
);

const seconds = (minimum: number) => Type.Integer({ minimum, maximum: 2_000_000, description: 'Seconds' });

const OptionsSchema = Type.Object({
  requestLog: Type.Union([Type.Literal('none'), Type.Literal('blocked'), Type.Literal('all')]),
  requestLogRetentionDays: Type.Integer({ minimum: 1, maximum: 3650 }),
  socketTimeout: seconds(0),
  keepAliveTimeout: seconds(0),
  filterTimeout: seconds(1),
});

const SHARING = {
  addresses: Type.Array(Word, { maxItems: 32, description: 'Where to listen beside localhost, each `address:port`' }),
  networks: Type.Array(Word, { maxItems: 256, description: 'Who may connect, each `address[/bits]`' }),
};

const NetworkSchema = Type.Object({
  isShared: Type.Boolean({ description: 'Privet listens on more than localhost' }),
  ...SHARING,
  isOpen: Type.Boolean({ description: 'It is shared, and lines written by hand admit a wide range or everyone' }),
  otherRules: Type.Array(Type.String(), { description: 'Lines of the access list that only an editor can change' }),
  hasBalancer: Type.Boolean({ description: '`proxy-protocol-from` is set, so the network cannot be changed here' }),
  offers: Type.Array(Type.Object({ name: Type.String(), address: Type.String(), network: Type.String() }), {
    description: "This machine's places in private networks",
  }),
});

const SettingsSchema = Type.Object({
  canEdit: Type.Boolean({ description: '`enable-edit-settings` is on' }),
  path: Type.String({ description: 'The main configuration' }),
  revision: Type.String(),
  routes: Type.Array(ShownRouteSchema, { description: "In the file's order: the last that matches wins" }),
  network: NetworkSchema,
  hasPassword: Type.Boolean(),
  options: OptionsSchema,
  changes: Type.Array(Type.Object({ id: Type.Integer(), time: Type.Integer(), summary: Type.String() }), {
    description: 'What can be undone, newest first',
  }),
});

const SavedSchema = Type.Object({
  summary: Type.String(),
  undoId: Type.Optional(Type.Integer({ description: 'Absent where the file has not changed' })),
});

const TrialSchema = Type.Object({ works: Type.Boolean(), message: Type.String() });
const Password = Type.String({ maxLength: MAX_PASSWORD_LENGTH });

export type ShownSettings = Static<typeof SettingsSchema>;
export type ShownRoute = Static<typeof ShownRouteSchema>;
export type TypedRoute = Static<typeof TypedRouteSchema>;
export type Network = Static<typeof NetworkSchema>;
export type Sharing = Pick<Network, 'addresses' | 'networks'>;
export type Options = Static<typeof OptionsSchema>;
export type Saved = Static<typeof SavedSchema>;
export type Trial = Static<typeof TrialSchema>;

export const getSettings = {
  method: 'GET',
  path: '/api/settings',
  summary: 'Routes, network, log and time limits, without any password',
  response: SettingsSchema,
} as const satisfies Endpoint;

export const addRoutes = {
  method: 'POST',
  path: '/api/settings/routes',
  summary: 'Adds a route for each pattern: at the end, but one for all sites before those for patterns',
  body: Type.Object({ patterns: Type.Array(Word, { minItems: 1, maxItems: 1000 }), route: TypedRouteSchema }),
  response: SavedSchema,
} as const satisfies Endpoint;

export const changeRoute = {
  method: 'PUT',
  path: '/api/settings/routes',
  summary: 'Changes a route in its place',
  body: Type.Object({ revision: Revision, line: Line, pattern: Word, route: TypedRouteSchema }),
  response: SavedSchema,
} as const satisfies Endpoint;

export const removeRoute = {
  method: 'DELETE',
  path: '/api/settings/routes',
  summary: 'Removes a route',
  query: Type.Object({ revision: Revision, line: Line }),
  response: SavedSchema,
} as const satisfies Endpoint;

export const moveRoute = {
  method: 'POST',
  path: '/api/settings/routes/move',
  summary: 'Swaps a route with its neighbour',
  body: Type.Object({ revision: Revision, line: Line, to: Type.Union([Type.Literal('up'), Type.Literal('down')]) }),
  response: SavedSchema,
} as const satisfies Endpoint;

export const testRoute = {
  method: 'POST',
  path: '/api/settings/routes/test',
  summary: 'Tries a route, saved or not',
  body: Type.Object({
    route: TypedRouteSchema,
    line: Type.Optional(Line),
    url: Type.Optional(Type.String({ maxLength: 2000, description: 'Where absent, only the first server is tried' })),
  }),
  response: TrialSchema,
} as const satisfies Endpoint;

export const shareNetwork = {
  method: 'PUT',
  path: '/api/settings/network',
  summary: 'Lets other devices in: sets listen addresses, access list and admin password, all or none',
  body: Type.Object({ ...SHARING, password: Type.Optional(Password) }),
  response: SavedSchema,
} as const satisfies Endpoint;

export const stopSharing = {
  method: 'DELETE',
  path: '/api/settings/network',
  summary: 'Serves this machine only',
  response: SavedSchema,
} as const satisfies Endpoint;

export const setAdminPassword = {
  method: 'PUT',
  path: '/api/settings/password',
  summary: 'Sets the admin password, and ends all other logins',
  body: Type.Object({ password: Password }),
  response: SavedSchema,
} as const satisfies Endpoint;

export const removeAdminPassword = {
  method: 'DELETE',
  path: '/api/settings/password',
  summary: 'Removes the admin password',
  response: SavedSchema,
} as const satisfies Endpoint;

export const setOptions = {
  method: 'PUT',
  path: '/api/settings/options',
  summary: 'Sets what the log keeps, and time limits. What is left out stays',
  body: Type.Partial(OptionsSchema),
  response: SavedSchema,
} as const satisfies Endpoint;

export const undoSetting = {
  method: 'POST',
  path: '/api/settings/undo',
  summary: 'Takes back one of `changes`',
  body: Type.Object({ id: Type.Integer() }),
  response: SavedSchema,
} as const satisfies Endpoint;

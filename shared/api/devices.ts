import { type Static, Type } from '@sinclair/typebox';
import { DiagnosticSchema } from './common.ts';
import type { Endpoint } from './endpoint.ts';

const Name = Type.String({ maxLength: 200 });

const SETTINGS = {
  name: Name,
  addresses: Type.Array(Type.String({ maxLength: 100 }), { maxItems: 200, description: 'Each `address[/bits]`' }),
  preset: Type.Optional(Type.Union([Type.Literal('Cautious'), Type.Literal('Medium'), Type.Literal('Advanced')])),
  isInspected: Type.Optional(Type.Boolean()),
  lists: Type.Optional(
    Type.Array(Type.String({ maxLength: 4000 }), {
      maxItems: 200,
      description: 'The sources of the subscriptions that it gets in place of those that are on',
    }),
  ),
};

const SettingsSchema = Type.Object(SETTINGS, {
  description: 'What is absent is as for the range around the device, or else as for everyone',
});

const DeviceSchema = Type.Object({
  ...SETTINGS,
  line: Type.Integer(),
  isPaused: Type.Boolean(),
  pauseSecondsLeft: Type.Optional(Type.Integer({ description: 'Absent for a pause without an end' })),
  within: Type.Optional(Type.String({ description: 'The device whose wider range holds its first address' })),
});

const ClientSchema = Type.Object({
  address: Type.String(),
  device: Type.Optional(Type.String({ description: 'The name of its device' })),
  requests: Type.Integer(),
  blocked: Type.Integer(),
  lastSeen: Type.Optional(Type.Integer({ description: 'Absent where the live log no longer holds a request of it' })),
  system: Type.Optional(Type.String({ description: 'Such as Android, going by its User-Agent' })),
});

const ChangedSchema = Type.Object({
  summary: Type.String(),
  undoIds: Type.Array(Type.Integer(), { description: 'Restoring these versions takes the change back' }),
});

const ArrivalSchema = Type.Object({
  address: Type.String(),
  device: Type.Optional(Type.String()),
  system: Type.Optional(Type.String()),
  usesProxy: Type.Boolean(),
  trustsAuthority: Type.Boolean(),
  isInspected: Type.Boolean({ description: 'Its HTTPS is inspected for sites at large' }),
});

export type DeviceSettings = Static<typeof SettingsSchema>;
export type ShownDevice = Static<typeof DeviceSchema>;
export type SeenClient = Static<typeof ClientSchema>;
export type Devices = Static<typeof getDevices.response>;
export type DevicesChanged = Static<typeof ChangedSchema>;
export type Arrival = Static<typeof ArrivalSchema>;

export const getDevices = {
  method: 'GET',
  path: '/api/devices',
  summary: 'The devices of user.devices, and the clients of the last day with their requests and blocks',
  response: Type.Object({
    path: Type.String({ description: 'Of user.devices, which may not exist yet' }),
    devices: Type.Array(DeviceSchema),
    clients: Type.Array(ClientSchema, { description: 'The busiest first; at most 500' }),
    ownAddress: Type.String({ description: 'That of the client that asks' }),
    diagnostics: Type.Array(DiagnosticSchema, { description: 'About user.devices' }),
  }),
} as const satisfies Endpoint;

export const addDevice = {
  method: 'POST',
  path: '/api/devices',
  summary: 'Names an address or a range, and gives it settings of its own',
  body: SettingsSchema,
  response: ChangedSchema,
} as const satisfies Endpoint;

export const changeDevice = {
  method: 'PUT',
  path: '/api/devices',
  summary: "Replaces a device's name, addresses and settings. A pause stays",
  query: Type.Object({ name: Name }),
  body: SettingsSchema,
  response: ChangedSchema,
} as const satisfies Endpoint;

export const removeDevice = {
  method: 'DELETE',
  path: '/api/devices',
  summary: 'Removes a device, whose clients then get what everyone gets',
  query: Type.Object({ name: Name }),
  response: ChangedSchema,
} as const satisfies Endpoint;

export const pauseDevice = {
  method: 'PUT',
  path: '/api/devices/pause',
  summary: 'Pauses filtering for a device, or resumes it',
  query: Type.Object({ name: Name }),
  body: Type.Object({
    isPaused: Type.Boolean(),
    seconds: Type.Optional(Type.Integer({ minimum: 1, maximum: 86_400, description: 'Ends the pause by itself' })),
  }),
  response: ChangedSchema,
} as const satisfies Endpoint;

export const getArrivals = {
  method: 'GET',
  path: '/api/devices/arrivals',
  summary: 'The clients that opened the page for phones in the last half hour, and how far each has come',
  response: Type.Object({ arrivals: Type.Array(ArrivalSchema, { description: 'Newest first' }) }),
} as const satisfies Endpoint;

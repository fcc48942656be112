import type { FastifyInstance } from 'fastify';
import {
  addDevice,
  changeDevice,
  type DevicesChanged,
  getArrivals,
  getDevices,
  pauseDevice,
  removeDevice,
  type ShownDevice,
} from '../../../shared/api/devices.ts';
import type { DeviceTable } from '../../../shared/devices/device-table.ts';
import { DEVICES_FILE, type DeviceEntry } from '../../../shared/devices/devices-file.ts';
import { settingsOf } from '../../../shared/devices/edit-devices.ts';
import type { RequestLog } from '../../activity/request-log.ts';
import type { Arrivals } from '../../clients/arrivals.ts';
import type { DeviceLists } from '../../clients/device-lists.ts';
import { inspectsAtLarge } from '../../clients/inspection.ts';
import { DeviceEditor } from '../../editing/device-editor.ts';
import type { VersionedFiles } from '../../editing/replace-files.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import type { Certificates } from '../../tls/certificates.ts';
import { requireAuthority } from './https.ts';
import { requireEditing, route } from './route.ts';

interface Parts extends VersionedFiles {
  readonly lists: Pick<DeviceLists, 'compiled'>;
  readonly log: Pick<RequestLog, 'clients'>;
  readonly certificates: Certificates;
  readonly arrivals: Arrivals;
}

function describeDevice(entry: DeviceEntry, devices: DeviceTable): ShownDevice {
  const secondsLeft = Math.ceil(((entry.pausedUntil?.value ?? 0) - Date.now()) / 1000);
  const isPaused = secondsLeft > 0;
  return {
    ...settingsOf(entry),
    line: entry.source.number,
    isPaused,
    pauseSecondsLeft: isPaused && Number.isFinite(secondsLeft) ? secondsLeft : undefined,
    within: devices.around(entry)?.name,
  };
}

export function addDeviceRoutes(app: FastifyInstance, parts: Parts): void {
  const { config, lists, log, certificates, arrivals } = parts;
  const editor = new DeviceEditor(parts);

  function named<Client extends { readonly address: string }>(client: Client): Client & { device?: string } {
    return { ...client, device: config.snapshot.devices.find(client.address)?.name };
  }

  /** Answers once the device's lists are in force too. */
  async function edit(
    exchange: Exchange,
    save: () => Promise<DevicesChanged>,
    isInspected = false,
  ): Promise<DevicesChanged> {
    requireEditing(exchange);
    if (isInspected) await requireAuthority(config, certificates);
    const changed = await save();
    await lists.compiled();
    return changed;
  }

  route(app, getDevices, async ({ exchange }) => {
    const clients = await log.clients();
    const { devices, devicesFile } = config.snapshot;
    return {
      path: devicesFile?.path ?? DEVICES_FILE,
      devices: devices.entries.map((entry) => describeDevice(entry, devices)),
      clients: clients.map(named),
      ownAddress: identityOf(exchange),
      diagnostics: config.diagnostics.filter(({ file }) => file === devicesFile?.path),
    };
  });
  route(app, addDevice, ({ exchange, body }) => edit(exchange, () => editor.add(body), body.isInspected));
  route(app, changeDevice, ({ exchange, query, body }) =>
    edit(exchange, () => editor.change(query.name, body), body.isInspected),
  );
  route(app, removeDevice, ({ exchange, query }) => edit(exchange, () => editor.remove(query.name)));
  route(app, pauseDevice, ({ exchange, query, body: { isPaused, seconds = Number.POSITIVE_INFINITY } }) =>
    edit(exchange, () => editor.pause(query.name, isPaused ? seconds : 0)),
  );
  route(app, getArrivals, ({ exchange: { snapshot } }) => ({
    arrivals: arrivals.list().map((each) => ({ ...named(each), isInspected: inspectsAtLarge(snapshot, each.address) })),
  }));
}

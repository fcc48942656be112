import type { LogRow } from '../../../shared/api/request-log.ts';
import { singleAddress } from '../../../shared/devices/address-range.ts';

/** What the tracer knows a row's client by. A proxy in front may have named it by something that is no address. */
export function deviceOf({ device, client }: LogRow): string | undefined {
  return device ?? singleAddress(client)?.text;
}

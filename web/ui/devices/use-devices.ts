import type { UseQueryResult } from '@tanstack/react-query';
import { type Devices, getDevices } from '../../../shared/api/devices.ts';
import { useApi } from '../../api/query.ts';

const REFRESH_MILLISECONDS = 3000;

/** It follows new clients, pauses that end and edits by hand. */
export function useDevices(): UseQueryResult<Devices> {
  return useApi(getDevices, undefined, { refetchInterval: REFRESH_MILLISECONDS });
}

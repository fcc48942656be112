import type { Options } from '../../../api/settings.ts';
import { OPTION_DIRECTIVES } from './writable.ts';

// Object.keys forgets which keys there are.
const OPTION_KEYS = Object.keys(OPTION_DIRECTIVES) as (keyof Options)[];

export function optionsOf(settings: Options): Options {
  const { requestLog, requestLogRetentionDays, socketTimeout, keepAliveTimeout, filterTimeout } = settings;
  return { requestLog, requestLogRetentionDays, socketTimeout, keepAliveTimeout, filterTimeout };
}

/** The directives to set. An option that has its value already gets no line. */
export function changedOptions(current: Options, wanted: Partial<Options>): [name: string, value: string][] {
  const changed = OPTION_KEYS.filter((key) => wanted[key] !== undefined && wanted[key] !== current[key]);
  return changed.map((key) => [OPTION_DIRECTIVES[key], String(wanted[key])]);
}

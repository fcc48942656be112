// Node's tables, for the layers that may not import its networking modules.
import { METHODS, STATUS_CODES } from 'node:http';

export { isIP } from 'node:net';

export function isKnownMethod(method: string): boolean {
  return METHODS.includes(method);
}

export function usualStatusText(status: number): string {
  return STATUS_CODES[status] ?? '';
}

import { expect } from 'vitest';
import type { Privet } from '../support/privet.ts';

export async function readSettings(privet: Privet) {
  return (await privet.api('GET', '/api/settings')).json;
}

/** A change that has to succeed. */
export async function save(privet: Privet, method: string, path: string, body?: unknown) {
  const { status, json } = await privet.api(method, `/api/settings/${path}`, body);
  expect(status, json.message).toBe(200);
  return json;
}

/** A change that has to be refused with the file left as it was. Gives status and message. */
export async function refusal(privet: Privet, method: string, path: string, body?: unknown) {
  const before = privet.read('config');
  const { status, json } = await privet.api(method, `/api/settings/${path}`, body);
  expect(privet.read('config')).toBe(before);
  return `${status} ${json.message}`;
}

/** Takes back every change, newest first. */
export async function undoAll(privet: Privet) {
  for (const { id } of (await readSettings(privet)).changes) await save(privet, 'POST', 'undo', { id });
}

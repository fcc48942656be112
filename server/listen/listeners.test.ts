import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { defaultSettings } from '../../shared/syntax/settings.ts';
import { Listeners } from './listeners.ts';

const listeningOn = (...hosts: string[]) => ({
  ...defaultSettings(),
  listenAddresses: hosts.map((host) => ({ host, port: 0 })),
});

test.each([true, false])('a listener on trial serves nobody before the outcome; success: %s', async (succeeds) => {
  const listeners = new Listeners();
  const accepted: Socket[] = [];
  onTestFinished(() => listeners.close());
  listeners.handTo({ accept: (socket) => accepted.push(socket.end()), warn: () => {} });
  await listeners.update(listeningOn('127.0.0.1'));
  let closed: Promise<unknown> | undefined;
  const trial = listeners.tryOut(listeningOn('127.0.0.1', '127.0.0.2'), async () => {
    const [old, tried] = listeners.addresses;
    if (!old || !tried) throw new Error('an address was not bound');
    const early = connect(tried).resume();
    closed = new Promise((resolve) => early.on('close', resolve).on('error', () => {}));
    await once(early, 'connect');
    await once(connect(old).resume(), 'close');
    await nextTurn();
    expect(accepted).toHaveLength(1);
    if (!succeeds) throw new Error('not saved');
  });
  await (succeeds ? trial : expect(trial).rejects.toThrow('not saved'));
  await closed;
  expect(accepted).toHaveLength(succeeds ? 2 : 1);
  expect(listeners.addresses).toHaveLength(succeeds ? 2 : 1);
});

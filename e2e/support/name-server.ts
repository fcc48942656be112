import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onCleanup } from './cleanup.ts';
import { scratchFolder } from './privet.ts';

const HEADER_BYTES = 12;
const TYPE_A = 1;
const NO_SUCH_NAME = 3;
/** The name in the question, type A, class IN, no time to live, and 127.0.0.1. */
const LOOPBACK_RECORD = Buffer.of(0xc0, HEADER_BYTES, 0, TYPE_A, 0, 1, 0, 0, 0, 0, 0, 4, 127, 0, 0, 1);

/** Port 53 and a private view of /etc both need root. */
export const canReplaceResolver =
  process.getuid?.() === 0 && spawnSync('unshare', ['-m', 'mount', '--bind', '/etc/hosts', '/etc/hosts']).status === 0;

function readQuestion(query: Buffer): { name: string; type: number; end: number } {
  const labels: string[] = [];
  let at = HEADER_BYTES;
  for (let length = query.readUInt8(at); length > 0; length = query.readUInt8(at)) {
    labels.push(query.toString('latin1', at + 1, at + 1 + length));
    at += length + 1;
  }
  return { name: labels.join('.'), type: query.readUInt16BE(at + 1), end: at + 5 };
}

function answerTo(query: Buffer): Buffer {
  const { name, type, end } = readQuestion(query);
  const exists = name.endsWith('.good.test');
  const records = exists && type === TYPE_A ? [LOOPBACK_RECORD] : [];
  const flagsAndCounts = Buffer.of(0x81, 0x80 | (exists ? 0 : NO_SUCH_NAME), 0, 1, 0, records.length, 0, 0, 0, 0);
  return Buffer.concat([query.subarray(0, 2), flagsAndCounts, query.subarray(HEADER_BYTES, end), ...records]);
}

/**
 * Knows the names under good.test, which is also the search domain, and is silent about those that start with "dead".
 * A program started through `launcher` has no other name server, and these lines as its hosts file.
 */
export async function startNameServer(hosts: string): Promise<{ asked: string[]; launcher: string[] }> {
  const address = `127.53.${randomInt(256)}.${randomInt(1, 255)}`;
  const asked: string[] = [];
  const socket = createSocket({ type: 'udp4', recvBufferSize: 2 ** 22 }, (query, sender) => {
    const { name, type } = readQuestion(query);
    if (type === TYPE_A) asked.push(name);
    if (!name.startsWith('dead')) socket.send(answerTo(query), sender.port, sender.address);
  });
  await once(socket.bind(53, address), 'listening');
  onCleanup(() => socket.close());

  const folder = scratchFolder();
  const files = {
    hosts,
    'nsswitch.conf': 'hosts: files dns\n',
    'resolv.conf': `nameserver ${address}\nsearch good.test\noptions timeout:30 attempts:5\n`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const mounts = Object.keys(files).map((name) => `mount --bind "$0/${name}" /etc/${name}`);
  return { asked, launcher: ['unshare', '-m', 'sh', '-c', `${mounts.join(' && ')} && exec "$@"`, folder] };
}

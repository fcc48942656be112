import { connect, createServer } from 'node:net';
import { listen } from '../support/origins.ts';

export const TV = '127.0.0.21';
export const LAPTOP = '127.0.0.22';
export const STRANGER = '127.0.0.23';

/** A browser cannot choose its source address. What connects to the port that this gives reaches `port` from `localAddress`. */
export async function relayFrom(localAddress: string, port: number) {
  const server = createServer((client) => {
    const onward = connect({ host: '127.0.0.1', port, localAddress });
    client.pipe(onward).pipe(client);
    client.on('error', () => {}).on('close', () => onward.destroy());
    onward.on('error', () => client.destroy());
  });
  return (await listen(server)).port;
}

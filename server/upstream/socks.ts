import type { Socket } from 'node:net';
import { SocksClient } from 'socks';
import type { Endpoint, SocksServer } from '../../shared/syntax/route.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import { causeOf } from '../base/system-error.ts';
import { Failure } from '../http/failure.ts';
import { lookUp } from './dial.ts';

const MAX_NAME_BYTES = 255;
const NO_TIMEOUT_MILLISECONDS = 2 ** 31 - 1;

/** Only SOCKS 4 cannot carry a name. The others must never cause a look-up here: it would tell on a Tor user. */
async function hostFor({ protocol }: SocksServer, host: string): Promise<string> {
  if (host.length > MAX_NAME_BYTES) throw new Failure('forwarding-failed', 'The host name is too long for SOCKS.');
  if (protocol !== 'socks4') return host;
  const [address = host] = await lookUp(host, 4);
  return address;
}

/** Asks the SOCKS server at the other end of `socket` to connect on to `destination`. */
export async function negotiateSocks(socket: Socket, server: SocksServer, destination: Endpoint): Promise<void> {
  const { credentials } = server;
  try {
    await SocksClient.createConnection({
      command: 'connect',
      existing_socket: socket,
      proxy: {
        host: server.host,
        port: server.port,
        type: server.protocol.startsWith('socks4') ? 4 : 5,
        userId: credentials && bytesToText(credentials.user),
        password: credentials && bytesToText(credentials.password),
      },
      destination: { host: await hostFor(server, destination.host), port: destination.port },
      // The socket has its own.
      timeout: NO_TIMEOUT_MILLISECONDS,
    });
  } catch (error) {
    socket.destroy();
    throw error instanceof Failure ? error : new Failure('forwarding-failed', `${causeOf(error)}.`);
  }
}

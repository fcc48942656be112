import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';

const SOCKS4_GRANTED = Buffer.of(0, 90, 0, 0, 0, 0, 0, 0);
const SOCKS5_GRANTED = Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0);
const SOCKS5_PASSWORD_METHOD = 2;
/** On the way to this host, the forwarder hangs up or falls silent. */
export const UNREACHABLE_HOST = 'unreachable.test';

/** Privet writes each message of a handshake in one piece, and waits for the answer. */
async function nextMessage(socket: Socket): Promise<Buffer> {
  const [message] = await once(socket, 'data');
  return message;
}

async function readSocks5Request(socket: Socket, greeting: Buffer): Promise<Buffer> {
  const offersLogin = greeting.subarray(2).includes(SOCKS5_PASSWORD_METHOD);
  socket.write(Buffer.of(5, offersLogin ? SOCKS5_PASSWORD_METHOD : 0));
  if (offersLogin) {
    await nextMessage(socket);
    socket.write(Buffer.of(1, 0));
  }
  return nextMessage(socket);
}

function join(socket: Socket, port: number): Socket {
  const target = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => socket.destroy());
  socket.on('close', () => target.destroy());
  socket.pipe(target).pipe(socket);
  return target;
}

async function forward(socket: Socket, plainPort: number, random: (limit: number) => number): Promise<void> {
  const first = await nextMessage(socket);
  const [version] = first;
  const request = version === 5 ? await readSocks5Request(socket, first) : first;
  if (request.includes(UNREACHABLE_HOST)) {
    if (random(2) === 0) socket.destroy();
    return;
  }
  const tunnelPort = /^CONNECT \S+:(\d+) /.exec(request.toString('latin1'))?.[1];
  if (version === 4) {
    socket.write(SOCKS4_GRANTED);
    join(socket, request.readUInt16BE(2));
  } else if (version === 5) {
    socket.write(SOCKS5_GRANTED);
    join(socket, request.readUInt16BE(request.length - 2));
  } else if (tunnelPort) {
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    join(socket, Number(tunnelPort));
  } else {
    join(socket, plainPort).write(request);
  }
}

/** A SOCKS server and a parent proxy in one. Every host is loopback to it, and plain requests go to `plainPort`. */
export async function startForwarder(plainPort: number, random: (limit: number) => number): Promise<Server> {
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => undefined);
    forward(socket, plainPort, random).catch(() => socket.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

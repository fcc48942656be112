import { createServer as createHttpServer, type Server } from 'node:http';
import { connect, createServer, type Socket } from 'node:net';
import { type Listening, listen } from './origins.ts';

/** Both forwarders connect to loopback whatever host is asked for, so a test can use names that do not resolve. */
function joinTo(port: number, socket: Socket, answer: string | Buffer): void {
  const target = connect(port, '127.0.0.1', () => {
    socket.write(answer);
    socket.pipe(target).pipe(socket);
  });
  target.on('error', () => socket.destroy());
  socket.on('close', () => target.destroy());
}

const nextPacket = (socket: Socket) => new Promise<Buffer>((resolve) => socket.once('data', resolve));

interface SocksRequest {
  version: number;
  host: string;
  port: number;
  login?: string;
}

function readSocks4(packet: Buffer): SocksRequest {
  const address = packet.subarray(4, 8).join('.');
  const name = packet.subarray(8).toString().split('\0')[1];
  return { version: 4, host: name || address, port: packet.readUInt16BE(2) };
}

async function readSocks5(socket: Socket, greeting: Buffer): Promise<SocksRequest> {
  const offersLogin = greeting.subarray(2).includes(2);
  socket.write(Buffer.of(5, offersLogin ? 2 : 0));
  let login: string | undefined;
  if (offersLogin) {
    const packet = await nextPacket(socket);
    const userEnd = 2 + packet.readUInt8(1);
    login = `${packet.subarray(2, userEnd)}:${packet.subarray(userEnd + 1)}`;
    socket.write(Buffer.of(1, 0));
  }
  const packet = await nextPacket(socket);
  const host = packet[3] === 3 ? packet.subarray(5, -2).toString() : packet.subarray(4, -2).join('.');
  return { version: 5, host, port: packet.readUInt16BE(packet.length - 2), login };
}

interface SocksServer extends Listening {
  requests: SocksRequest[];
  connectionsToDrop: number;
}

export async function startSocksServer(): Promise<SocksServer> {
  const state = { requests: [] as SocksRequest[], connectionsToDrop: 0 };
  const server = createServer(async (socket) => {
    if (state.connectionsToDrop > 0) {
      state.connectionsToDrop--;
      socket.destroy();
      return;
    }
    const first = await nextPacket(socket);
    const request = first[0] === 4 ? readSocks4(first) : await readSocks5(socket, first);
    state.requests.push(request);
    const granted = request.version === 4 ? [0, 90, 0, 0, 0, 0, 0, 0] : [5, 0, 0, 1, 0, 0, 0, 0, 0, 0];
    joinTo(request.port, socket, Buffer.from(granted));
  });
  return Object.assign(state, await listen(server));
}

interface ParentProxy extends Listening<Server> {
  requests: { line: string; login?: string }[];
}

/** An HTTP proxy that answers plain requests itself and tunnels CONNECT. With `login`, it demands that. */
export async function startParentProxy(login?: string): Promise<ParentProxy> {
  const requests: ParentProxy['requests'] = [];
  const server = createHttpServer((request, response) => {
    const sent = request.headers['proxy-authorization'];
    requests.push({ line: `${request.method} ${request.url}`, login: sent });
    if (login && sent !== login) response.writeHead(407, { 'Proxy-Authenticate': 'Basic realm="parent"' });
    response.end('from the parent');
  });
  server.on('connect', (request, socket: Socket) => {
    const sent = request.headers['proxy-authorization'];
    requests.push({ line: `CONNECT ${request.url}`, login: sent });
    if (login && sent !== login) socket.end('HTTP/1.1 407 Who\r\nProxy-Authenticate: Basic realm="parent"\r\n\r\n');
    else joinTo(Number(request.url?.split(':').at(-1)), socket, 'HTTP/1.1 200 OK\r\n\r\n');
  });
  return { requests, ...(await listen(server)) };
}

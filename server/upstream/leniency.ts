import { mendHead } from './mend-head.ts';
import type { Connection } from './pool.ts';

const LF = 0x0a;

/** Stands between a new connection and Node's parser, to mend what browsers forgive and the parser does not. */
export function beLenient(connection: Connection): void {
  const { socket } = connection;
  const push = socket.push.bind(socket);
  let endsBare = false;
  socket.push = (data: Buffer | null) => {
    if (data === null) {
      // The parser takes bare line feeds everywhere but after the last chunk, where it waits for one more line end.
      const { response } = connection;
      if (endsBare && response?.complete === false && response.headers['transfer-encoding']) push(Buffer.from('\r\n'));
      return push(null);
    }
    endsBare = data[data.length - 2] === LF && data.toString('latin1', data.length - 3) === '0\n\n';
    if (!connection.awaitsHead) return push(data);
    connection.awaitsHead = false;
    return push(mendHead(data));
  };
}

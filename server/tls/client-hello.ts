// Finds the site's name in the first message of a TLS client (RFC 8446, 4.1.2; RFC 6066, 3).

export const TLS_HANDSHAKE_RECORD = 0x16;
const RECORD_HEAD_BYTES = 5;
const MESSAGE_HEAD_BYTES = 4;
const VERSION_AND_RANDOM_BYTES = 34;
const SERVER_NAME_EXTENSION = 0;
const MAX_NAME_LENGTH = 253;
const HOST_NAME = /^([\w-]{1,63}\.)*(?!(\d+|0x[\da-f]*)$)[\w-]{1,63}$/;

/** The hello's body, which may lie in several records. Undefined while some of it is missing. */
export function helloIn(received: Buffer): Buffer | undefined {
  const fragments: Buffer[] = [];
  for (let at = 0; at + RECORD_HEAD_BYTES <= received.length && received[at] === TLS_HANDSHAKE_RECORD; ) {
    const start = at + RECORD_HEAD_BYTES;
    at = start + received.readUInt16BE(at + 3);
    fragments.push(received.subarray(start, at));
  }
  const message = Buffer.concat(fragments);
  if (message.length < MESSAGE_HEAD_BYTES) return undefined;
  const end = MESSAGE_HEAD_BYTES + message.readUIntBE(1, 3);
  return message.length < end ? undefined : message.subarray(MESSAGE_HEAD_BYTES, end);
}

/** Splits off a field that starts with its length. Throws RangeError. */
function takeField(data: Buffer, lengthBytes: number): { field: Buffer; rest: Buffer } {
  const end = lengthBytes + data.readUIntBE(0, lengthBytes);
  if (end > data.length) throw new RangeError('a field is cut short');
  return { field: data.subarray(lengthBytes, end), rest: data.subarray(end) };
}

function findName(hello: Buffer): string | undefined {
  const session = takeField(hello.subarray(VERSION_AND_RANDOM_BYTES), 1);
  const ciphers = takeField(session.rest, 2);
  const compression = takeField(ciphers.rest, 1);
  for (let extensions = takeField(compression.rest, 2).field; extensions.length > 0; ) {
    const { field, rest } = takeField(extensions.subarray(2), 2);
    if (extensions.readUInt16BE(0) === SERVER_NAME_EXTENSION) {
      const names = takeField(field, 2).field;
      return takeField(names.subarray(1), 2).field.toString('latin1');
    }
    extensions = rest;
  }
  return undefined;
}

/** In lower case, without a final dot. What is no host name, such as an address in any spelling, counts as none. */
export function serverNameOf(hello: Buffer): string | undefined {
  try {
    const name = findName(hello)?.toLowerCase().replace(/\.$/, '') ?? '';
    return name.length <= MAX_NAME_LENGTH && HOST_NAME.test(name) ? name : undefined;
  } catch (error) {
    // The handshake will refuse it.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

import { once } from 'node:events';
import * as grpc from '@grpc/grpc-js';
import { afterAll, expect, test, vi } from 'vitest';
import { onCleanup } from '../support/cleanup.ts';
import { siteTls, startInspecting } from '../support/inspected.ts';

const write = (text: string) => Buffer.from(text);
const read = (bytes: Buffer) => String(bytes);
const method = (name: string, requestStream: boolean, responseStream: boolean) => ({
  ...{ path: `/test.Echo/${name}`, requestStream, responseStream },
  ...{ requestSerialize: write, requestDeserialize: read, responseSerialize: write, responseDeserialize: read },
});
const SERVICE = {
  unary: method('unary', false, false),
  upload: method('upload', true, false),
  download: method('download', false, true),
  chat: method('chat', true, true),
};

let cancelled = 0;
const server = new grpc.Server();
server.addService(SERVICE, {
  unary({ request, metadata }: grpc.ServerUnaryCall<string, string>, done: grpc.sendUnaryData<string>) {
    const trailers = new grpc.Metadata();
    trailers.set('seen', String(metadata.get('seen')));
    if (request === 'fail') done({ code: grpc.status.NOT_FOUND, details: 'no such thing' });
    else done(null, `echo ${request}`, trailers);
  },
  async upload(call: grpc.ServerReadableStream<string, string>, done: grpc.sendUnaryData<string>) {
    const parts: string[] = [];
    call.on('data', (part) => parts.push(part)).on('end', () => done(null, parts.join('')));
  },
  download(call: grpc.ServerWritableStream<string, string>) {
    for (const letter of call.request) call.write(letter);
    call.end();
  },
  chat(call: grpc.ServerDuplexStream<string, string>) {
    call.on('data', (text) => (text === 'bye' ? call.end() : call.write(`echo ${text}`)));
    call.on('cancelled', () => cancelled++);
  },
});
const { key, cert } = await siteTls();
const credentials = grpc.ServerCredentials.createSsl(null, [{ private_key: write(key), cert_chain: write(cert) }]);
const port = await new Promise((resolve) =>
  server.bindAsync('127.0.0.1:0', credentials, (_error, bound) => resolve(bound)),
);
onCleanup(() => server.forceShutdown());

const privet = await startInspecting({
  actions: '{+add-header{Seen: yes} +filter{any} +client-body-filter{any} +ignore-certificate-errors}\n/',
  filters: 'FILTER: any\ns/echo/wrong/\nCLIENT-BODY-FILTER: any\ns/one/wrong/\n',
});
vi.stubEnv('grpc_proxy', privet.url).stubEnv('no_grpc_proxy', 'none.test');
const Echo = grpc.makeGenericClientConstructor(SERVICE, 'Echo');
const client = new Echo(`localhost:${port}`, grpc.credentials.createSsl(write(privet.ca)));
afterAll(() => client.close());

function call(name: keyof typeof SERVICE, ...request: string[]) {
  let stream: grpc.ClientDuplexStream<string, string> = undefined as never;
  const result = new Promise<string | grpc.ServiceError>((resolve) => {
    const done = SERVICE[name].responseStream
      ? []
      : [(error: grpc.ServiceError, text: string) => resolve(error ?? text)];
    stream = client[name]?.(...request, ...done);
  });
  const status = new Promise<grpc.StatusObject>((resolve) => stream.on('status', resolve).on('error', () => {}));
  return { stream, result, status };
}

test('a unary call has its answer and trailers, and has passed the rules', async () => {
  const { result, status } = call('unary', 'one');
  expect([await result, (await status).metadata.get('seen')]).toEqual(['echo one', ['yes']]);
});

test('an error that is only a head keeps its code', async () => {
  expect(await call('unary', 'fail').result).toMatchObject({ code: grpc.status.NOT_FOUND, details: 'no such thing' });
});

test('the client streams', async () => {
  const { stream, result } = call('upload');
  const parts = ['one', 'x'.repeat(3_000_000), 'three'];
  for (const part of parts) stream.write(part);
  stream.end();
  expect((await result) === parts.join('')).toBe(true);
});

test('the server streams', async () => {
  expect(await call('download', 'abc').stream.toArray()).toEqual(['a', 'b', 'c']);
});

test('both stream, each message waiting for the last answer, and the server ends it', async () => {
  const { stream, status } = call('chat');
  for (const text of ['one', 'two']) {
    stream.write(text);
    expect(await once(stream, 'data')).toEqual([`echo ${text}`]);
  }
  stream.write('bye');
  expect((await status).code).toBe(grpc.status.OK);
});

test('a cancellation reaches the server', async () => {
  const { stream } = call('chat');
  stream.write('one');
  await once(stream, 'data');
  const before = cancelled;
  stream.cancel();
  await expect.poll(() => cancelled).toBe(before + 1);
});

// Does one task and ends, which gives all the memory of parsing back.
import { parentPort, workerData } from 'node:worker_threads';
import { compileLists, inspectList, type ListFile } from './compile-lists.ts';

export type ListTask = { readonly compile: readonly ListFile[] } | { readonly inspect: ListFile };

const task: ListTask = workerData;
if ('inspect' in task) {
  parentPort?.postMessage(inspectList(task.inspect));
} else {
  const compiled = compileLists(task.compile);
  const { hosts, engine, pages } = compiled;
  const buffers = [hosts.records, hosts.slots, engine, pages].flatMap((array) => array?.buffer ?? []);
  parentPort?.postMessage(compiled, buffers);
}

const tasks: (() => unknown)[] = [];

/** Runs when the test file ends, last in first out. */
export function onCleanup(task: () => unknown): void {
  tasks.push(task);
}

export async function cleanUp() {
  for (const task of tasks.splice(0).reverse()) await task();
}

import { Agent, get } from 'node:http';
import { text } from 'node:stream/consumers';

/** One GET through the proxy; gives the body, whatever the status. */
export function fetchThrough(port: number, url: string, headers = {}, agent: Agent | false = false): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port, path: url, headers: { Host: new URL(url).host, ...headers }, agent };
    get(options, (response) => resolve(text(response))).on('error', reject);
  });
}

/** The longest that another client, who asks for `url` again and again, waits while `disturb` runs. */
export async function longestWait(port: number, url: string, disturb: () => Promise<unknown>): Promise<number> {
  const agent = new Agent({ keepAlive: true });
  for (let warmUp = 0; warmUp < 200; warmUp++) await fetchThrough(port, url, {}, agent);
  let isOver = false;
  const disturbance = disturb().finally(() => {
    isOver = true;
  });
  let longest = 0;
  while (!isOver) {
    const start = performance.now();
    await fetchThrough(port, url, {}, agent);
    longest = Math.max(longest, performance.now() - start);
  }
  agent.destroy();
  await disturbance;
  return longest;
}

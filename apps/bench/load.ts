import { runTool } from './processes.ts';
import { scratchFile } from './proxies.ts';

export interface Sample {
  /** Requests or megabytes a second. */
  readonly rate: number;
  readonly p99Milliseconds?: number;
}

/** What a browser sends. Debian's rules run three taggers over each line. */
export const BROWSER_HEADERS = {
  'User-Agent': 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  Accept: '*/*',
  'Accept-Language': 'en-US,en;q=0.5',
  'Accept-Encoding': 'gzip, deflate',
};

const CONNECTIONS = 32;

function wrkScript(urls: readonly string[]): string {
  const headers = Object.entries(BROWSER_HEADERS).map(([name, value]) => `${name}: ${value}\r\n`);
  const requests = urls.map((url) =>
    JSON.stringify(`GET ${url} HTTP/1.1\r\nHost: ${new URL(url).host}\r\n${headers.join('')}\r\n`),
  );
  return `local requests = {${requests.join(',\n')}}
local at = 0
function request()
  at = at % #requests + 1
  return requests[at]
end
function done(summary, latency)
  local e = summary.errors
  local errors = e.connect + e.read + e.write + e.status + e.timeout
  print(string.format("RESULT %f %f %d", summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000, errors))
end`;
}

/** Throws where any request fails, since a failure is cheaper than an answer. */
export async function runWrk(proxyPort: number, urls: readonly string[], seconds: number): Promise<Sample> {
  const script = scratchFile('load.lua', wrkScript(urls));
  const options = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--timeout', '30s', '-s', script];
  const output = String(await runTool(['wrk', ...options, `http://127.0.0.1:${proxyPort}/`]));
  const [rate = 0, p99Milliseconds, errors] = /RESULT (.*)/.exec(output)?.[1]?.split(' ').map(Number) ?? [];
  if (errors !== 0) throw new Error(`requests failed under load:\n${output}`);
  return { rate, p99Milliseconds };
}

export function curl(proxyPort: number, ...options: string[]): Promise<Buffer> {
  return runTool([
    'curl',
    '-q',
    '--silent',
    '--show-error',
    '--fail',
    '--proxy',
    `http://127.0.0.1:${proxyPort}`,
    ...options,
  ]);
}

/** Runs curl, and divides `amount` by the time that it took. */
export async function timeCurl(amount: number, proxyPort: number, ...options: string[]): Promise<Sample> {
  const start = performance.now();
  await curl(proxyPort, ...options);
  return { rate: amount / ((performance.now() - start) / 1000) };
}

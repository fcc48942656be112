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

export interface Load {
  readonly seconds: number;
  readonly connections?: number;
  /** How long a connection rests before each request. */
  readonly pauseMilliseconds?: number;
}

interface WrkSample extends Sample {
  readonly medianMilliseconds: number;
}

function wrkScript(urls: readonly string[], pauseMilliseconds?: number): string {
  const headers = Object.entries(BROWSER_HEADERS).map(([name, value]) => `${name}: ${value}\r\n`);
  const requests = urls.map((url) =>
    JSON.stringify(`GET ${url} HTTP/1.1\r\nHost: ${new URL(url).host}\r\n${headers.join('')}\r\n`),
  );
  const pause = pauseMilliseconds === undefined ? '' : `function delay() return ${pauseMilliseconds} end`;
  return `local requests = {${requests.join(',\n')}}
${pause}
local at = 0
function request()
  at = at % #requests + 1
  return requests[at]
end
function done(summary, latency)
  local e = summary.errors
  local errors = e.connect + e.read + e.write + e.status + e.timeout
  local rate = summary.requests / summary.duration * 1e6
  print("RESULT", rate, latency:percentile(50) / 1000, latency:percentile(99) / 1000, errors)
end`;
}

/** Throws where any request fails, since a failure is cheaper than an answer. */
export async function runWrk(proxyPort: number, urls: readonly string[], load: Load): Promise<WrkSample> {
  const { seconds, connections = 32, pauseMilliseconds } = load;
  const script = scratchFile('load.lua', wrkScript(urls, pauseMilliseconds));
  const options = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '30s', '-s', script];
  const output = String(await runTool(['wrk', ...options, `http://127.0.0.1:${proxyPort}/`]));
  const figures = /RESULT\t(.*)/.exec(output)?.[1]?.split('\t').map(Number) ?? [];
  const [rate = 0, medianMilliseconds = 0, p99Milliseconds, errors] = figures;
  if (errors !== 0) throw new Error(`requests failed under load:\n${output}`);
  return { rate, medianMilliseconds, p99Milliseconds };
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

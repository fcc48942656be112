import { randomBytes } from 'node:crypto';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { samplePage } from './corpus.ts';
import { CORES, freePort, runTool, SCRATCH, startService } from './processes.ts';
import { scratchFile } from './proxies.ts';
import { SLOW_HOST } from './slow-site.ts';

export interface Origin {
  readonly port: number;
  readonly url: string;
  readonly secureUrl: string;
  /** The directives with which both proxies inspect HTTPS and verify this origin. */
  readonly inspectionConfig: string;
  readonly authority: string;
  stop(): Promise<void>;
}

async function makeCertificate(name: string, ...options: string[]): Promise<void> {
  const files = ['-keyout', join(SCRATCH, `${name}.key`), '-out', join(SCRATCH, `${name}.crt`)];
  await runTool([
    'openssl',
    'req',
    '-x509',
    '-newkey',
    'rsa:2048',
    '-days',
    '2',
    '-subj',
    `/CN=${name}`,
    ...files,
    ...options,
  ]);
}

function nginxConfig(port: number, securePort: number): string {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${SCRATCH}/temp;`,
  );
  return `daemon off; worker_processes 1; pid ${SCRATCH}/nginx.pid;
events { worker_connections 1024; }
http {
  access_log off; sendfile on; keepalive_requests 10000000; open_file_cache max=16; ${temporary.join(' ')}
  types { text/html html; text/plain txt; }
  default_type application/octet-stream;
  server {
    listen 127.0.0.1:${port}; listen 127.0.0.1:${securePort} ssl;
    ssl_certificate ${SCRATCH}/localhost.crt; ssl_certificate_key ${SCRATCH}/localhost.key;
    ssl_protocols TLSv1.2 TLSv1.3;
    root ${SCRATCH};
    location /small/ { try_files /small.txt =404; }
    location /page/ { try_files /page.html =404; }
    location /real/ { add_header Content-Encoding gzip; }
  }
}`;
}

/** nginx, with 1 KB under /small/, the sample page under /page/, /random.bin, /gigabyte.bin and any scratch file. */
export async function startOrigin(): Promise<Origin> {
  scratchFile('small.txt', randomBytes(512).toString('hex'));
  scratchFile('page.html', samplePage());
  scratchFile('random.bin', randomBytes(2 ** 24));
  truncateSync(scratchFile('gigabyte.bin', ''), 10 ** 9);
  await makeCertificate('authority', '-passout', 'pass:bench');
  await makeCertificate('localhost', '-nodes', '-addext', `subjectAltName=DNS:localhost,IP:${SLOW_HOST}`);
  const [port, securePort] = [await freePort(), await freePort()];
  const config = scratchFile('nginx.conf', nginxConfig(port, securePort));
  const { stop } = await startService(CORES.others, ['/usr/sbin/nginx', '-e', 'stderr', '-c', config], port);
  const inspectionConfig = `actionsfile ${scratchFile('inspect.action', '{+https-inspection}\n/\n')}
ca-directory ${SCRATCH}
ca-cert-file authority.crt
ca-key-file authority.key
ca-password bench
trusted-cas-file localhost.crt`;
  const authority = join(SCRATCH, 'authority.crt');
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    secureUrl: `https://localhost:${securePort}`,
    inspectionConfig,
    authority,
    stop,
  };
}

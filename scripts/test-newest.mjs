// Runs the proxy's tests, and so the proxy, on the newest Node, which it takes from npm.
import { delimiter, join } from 'node:path';
import { ROOT, runOrExit } from './run.mjs';

/** None of these needs SQLite, whose addon is built for one version of Node. */
const TESTS = [
  ...['engine', 'http', 'listen', 'upstream', 'wire'].map((folder) => `server/${folder}/`),
  ...[
    'actions/blocking',
    'actions/headers',
    'bodies/filters',
    'bodies/streaming',
    'http2/',
    'https/inspection',
    'https/named-tunnels',
    'https/site-certificates',
    'proxy/',
  ].map((start) => `e2e/${start}`),
];

const name = `node-${process.platform.replace('win32', 'win')}-${process.arch}`;
const folder = join(ROOT, 'node_modules', '.cache', 'newest-node');
runOrExit(`npm install --silent --no-save --ignore-scripts --prefix "${folder}" ${name}@latest`);
process.env.PATH = join(folder, 'node_modules', name, 'bin') + delimiter + process.env.PATH;
process.env.GIGABYTES ??= '0.5';
runOrExit('node --version');
runOrExit(`node node_modules/vitest/vitest.mjs run ${TESTS.join(' ')}`);

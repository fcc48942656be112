// Runs the proxy, and rebuilds and restarts it whenever the source changes. Arguments go to `privet`.
import { spawn } from 'node:child_process';
import { ROOT, runOrExit } from './run.mjs';

runOrExit('npm run --silent setup');
const commands = [
  ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.json', '--watch', '--preserveWatchOutput'],
  ['node_modules/vite/bin/vite.js', 'build', 'web', '--watch', '--logLevel', 'warn'],
  ['--watch', '--watch-preserve-output', 'dist/apps/cli/main.js', ...process.argv.slice(2)],
];
const children = commands.map((args) => spawn(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }));
const stopAll = () => {
  for (const child of children) child.kill();
};
for (const child of children) child.on('exit', stopAll);
process.on('SIGINT', stopAll).on('SIGTERM', stopAll);

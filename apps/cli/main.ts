#!/usr/bin/env node
// Old versions of Node must be able to parse this file: no static import, top-level await or newer syntax.
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

// The same range as "engines" in package.json.
if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) {
  void import('./program.ts');
} else {
  console.error(`privet: Node ${process.versions.node} is too old; install Node 20.19, or 22.12 or later`);
  process.exitCode = 1;
}

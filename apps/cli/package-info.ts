import { readFileSync } from 'node:fs';

// This file runs from dist/apps/cli/.
const ROOT = new URL('../../../', import.meta.url);

export const VERSION: string = JSON.parse(readFileSync(new URL('package.json', ROOT), 'utf8')).version;

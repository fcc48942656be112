import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// This file runs from dist/apps/cli/.
const ROOT = new URL('../../../', import.meta.url);

export const VERSION: string = JSON.parse(readFileSync(new URL('package.json', ROOT), 'utf8')).version;

export const SHIPPED_CONFIG_FOLDER = fileURLToPath(new URL('config/', ROOT));

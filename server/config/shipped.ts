import { fileURLToPath } from 'node:url';

/** The package's own `config/`. This file runs from dist/server/config/. */
export const SHIPPED_CONFIG_FOLDER = fileURLToPath(new URL('../../../config/', import.meta.url));

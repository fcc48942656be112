import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

const TYPEBOX_STAND_IN = fileURLToPath(new URL('api/typebox-stand-in.ts', import.meta.url));

export default defineConfig({
  plugins: [react()],
  resolve: { alias: [{ find: /^@sinclair\/typebox$/, replacement: TYPEBOX_STAND_IN }] },
  // The server puts a fresh nonce in its place for each page.
  html: { cspNonce: '__NONCE__' },
  // The app comes from this machine or its network, not over the Internet.
  build: { outDir: '../dist/web', emptyOutDir: true, chunkSizeWarningLimit: 800 },
});

import { publish, randomId } from './support.ts';

/** FingerprintJS from version 3 on. */
export default function fingerprint3(): void {
  const visitorId = randomId();
  const agent = { get: async () => ({ visitorId, confidence: { score: 1 }, components: {} }) };
  publish({ FingerprintJS: { load: async () => agent, hashComponents: () => visitorId } });
}

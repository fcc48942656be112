import type { InspectionTrouble } from '../../shared/api/request-log.ts';
import { RecentMap } from '../../shared/recent-map.ts';
import type { Exchange, ProxyResponse } from '../engine/exchange/exchange.ts';

/** How TLS 1.2 and 1.3 turn away a client without a certificate. */
const REFUSING_ALERT = /alert (handshake failure|bad certificate|certificate required)/;
/** And how HTTP does; 495 and 496 are nginx's. */
const REFUSING_STATUSES = new Set([400, 401, 403, 421, 495, 496]);
const CHALLENGE_HEADERS = ['cf-mitigated', 'x-vercel-mitigated', 'x-amzn-waf-action'];
/** These come with every answer of a site that has a bot check, so they count only beside a refusal. */
const GUARD_HEADERS = ['x-datadome', 'x-dd-b', 'x-iinfo', 'x-kpsdk-ct', 'x-sucuri-block'];
const GUARD_SERVERS = /^(akamaighost|cloudflare|ddos-guard)/i;
const CHALLENGE_STATUSES = new Set([403, 429]);
/** A browser that passes meets one challenge. */
const CHALLENGES_OF_A_LOOP = 3;
const LOOP_MILLISECONDS = 5 * 60_000;
const MAX_WATCHED = 500;

function isChallenge({ received, receivedStatus }: ProxyResponse): boolean {
  if (receivedStatus === 200) return false;
  if (CHALLENGE_HEADERS.some((name) => received.has(name))) return true;
  if (!CHALLENGE_STATUSES.has(receivedStatus) || !received.get('content-type')?.startsWith('text/html')) return false;
  return GUARD_HEADERS.some((name) => received.has(name)) || GUARD_SERVERS.test(received.get('server') ?? '');
}

function lacksCertificate({ client, outcome, response }: Exchange): boolean {
  const hasFailed = outcome.verdict === 'failed' && !response;
  if (hasFailed && REFUSING_ALERT.test(outcome.reason ?? '')) return true;
  return (
    client.tunnel?.wasAskedForCertificate === true &&
    (hasFailed || REFUSING_STATUSES.has(response?.receivedStatus ?? 0))
  );
}

/** Notices sites that turn Privet away where they would have let the browser in. */
export class InspectionWatch {
  /** When each client met its latest challenges at each host. */
  readonly #challenges = new RecentMap<string, number[]>(MAX_WATCHED);

  /** To be called once for each request. */
  judge(exchange: Exchange): InspectionTrouble | undefined {
    const { client, received, response, startedAt } = exchange;
    if (!client.tunnel) return undefined;
    if (lacksCertificate(exchange)) return 'client-certificate';
    if (!response || !isChallenge(response)) return undefined;
    const key = `${client.host} ${received.target.host}`;
    const recent = (this.#challenges.get(key) ?? []).filter((time) => startedAt - time < LOOP_MILLISECONDS);
    const times = [...recent, startedAt].slice(-CHALLENGES_OF_A_LOOP);
    this.#challenges.set(key, times);
    return times.length === CHALLENGES_OF_A_LOOP ? 'bot-check' : undefined;
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { formatUrl } from '../../shared/rules/target.ts';
import type { Exchange } from './exchange.ts';
import { Failure } from './failure.ts';

const MAX_UNANSWERED = 64;
const PATIENCE_MILLISECONDS = 5000;
const POLL_MILLISECONDS = 20;

/** Like requests from one client that are under way. */
interface Repeats {
  count: number;
  answers: number;
}

/** Outside a loop, one of those before it is answered soon. */
async function requireAnswer(repeats: Repeats): Promise<void> {
  const earlier = repeats.answers;
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while (repeats.answers === earlier && Date.now() < deadline) await sleep(POLL_MILLISECONDS);
  if (repeats.answers > earlier) return;
  throw new Failure(
    'loop',
    `This request came ${MAX_UNANSWERED} times and was never answered, so its address seems to lead back to this proxy.`,
  );
}

/**
 * Through a port mapping, an intercepted request can come back to Privet by an address that it does not know as its own.
 * Privet marks no request, so it tells a loop by the same one arriving again and again while none is answered.
 */
export class LoopWatch {
  readonly #underWay = new Map<string, Repeats>();

  /** Throws Failure instead of sending a request that seems to go round. */
  async watch<Answer>({ client, request }: Exchange, send: () => Promise<Answer>): Promise<Answer> {
    const key = `${client.host} ${request.method} ${formatUrl(request.target)}`;
    const repeats = this.#underWay.get(key) ?? { count: 0, answers: 0 };
    this.#underWay.set(key, repeats);
    try {
      if (++repeats.count > MAX_UNANSWERED) await requireAnswer(repeats);
      const answer = await send();
      repeats.answers++;
      return answer;
    } finally {
      if (--repeats.count === 0) this.#underWay.delete(key);
    }
  }
}

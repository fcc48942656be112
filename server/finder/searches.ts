import type { Target } from '../../shared/rules/target.ts';
import type { Lists } from '../engine/effects/page-rules.ts';
import type { Exchange, Trial } from '../engine/exchange/exchange.ts';
import { identityOf } from '../engine/exchange/identity.ts';
import { Search } from './search.ts';

/** A search that gets no answer for this long has been abandoned. */
const PATIENCE_MILLISECONDS = 15 * 60_000;
const MAX_SEARCHES = 16;

interface SearchParts {
  readonly lists: Lists;
  /** Closes the open tunnels for which this is true. */
  readonly dropTunnels: (test: (connect: Exchange) => boolean) => void;
}

/** The searches under way, one for each client at most. They live in memory alone. */
export class Searches {
  readonly #parts: SearchParts;
  readonly #byClient = new Map<string, { readonly search: Search; readonly timer: NodeJS.Timeout }>();

  constructor(parts: SearchParts) {
    this.#parts = parts;
  }

  get all(): Search[] {
    return [...this.#byClient.values()].map(({ search }) => search);
  }

  get isIdle(): boolean {
    return this.#byClient.size === 0;
  }

  trialFor(exchange: Exchange): Trial | undefined {
    const pages = this.#parts.lists.matcherFor(exchange.decision)?.pages;
    return this.#byClient.get(identityOf(exchange))?.search.trialFor(exchange, pages);
  }

  start(page: Target, client: string): Search {
    const [oldest] = this.#byClient.size >= MAX_SEARCHES ? this.all : [];
    const replaced = this.#byClient.get(client)?.search ?? oldest;
    if (replaced) this.end(replaced);
    const search = new Search(page, client);
    const timer = setTimeout(() => this.end(search), PATIENCE_MILLISECONDS).unref();
    this.#byClient.set(client, { search, timer });
    this.#dropTunnelsOf(search);
    return search;
  }

  answer(search: Search, answer: 'works' | 'broken' | 'back'): void {
    if (answer === 'back') search.takeBackAnswer();
    else search.answer(answer === 'works');
    this.#byClient.get(search.client)?.timer.refresh();
    this.#dropTunnelsOf(search);
  }

  end(search: Search): void {
    const running = this.#byClient.get(search.client);
    if (running?.search !== search) return;
    clearTimeout(running.timer);
    this.#byClient.delete(search.client);
    this.#dropTunnelsOf(search);
  }

  /** A tunnel is judged once, when it opens, so one from the last round would spoil the next. */
  #dropTunnelsOf({ client, scope }: Search): void {
    this.#parts.dropTunnels((connect) => identityOf(connect) === client && scope.usesSite(connect.received.target));
  }
}

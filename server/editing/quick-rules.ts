import { randomUUID } from 'node:crypto';
import type { QuickRule, QuickWish } from '../../shared/api/quick-rules.ts';
import { Queue } from '../../shared/queue.ts';
import { RecentMap } from '../../shared/recent-map.ts';
import { type ActionsFile, compileActions } from '../../shared/rules/actions-compiler.ts';
import { matchesUrl, toSubject } from '../../shared/rules/match.ts';
import { parseUrlPattern } from '../../shared/rules/pattern.ts';
import { defineFragile, quickHeading, quickPattern } from '../../shared/rules/quick-rule.ts';
import type { RegexGuard } from '../../shared/rules/regex-guard.ts';
import { describeSource } from '../../shared/rules/rule-source.ts';
import type { Target } from '../../shared/rules/target.ts';
import { parseTypedUrl } from '../../shared/rules/target.ts';
import { findUserFile } from '../../shared/rules/user-file.ts';
import { appendSection, removeFromSection } from '../../shared/syntax/edit/plain-sections.ts';
import type { LiveConfig } from '../config/live-config.ts';
import { SaveError } from '../config/live-config.ts';
import { filesOfKind, type Snapshot } from '../config/snapshot.ts';
import type { SourceFile } from '../config/source-files.ts';
import { allowsTunnel } from '../engine/effects/limit-connect.ts';
import type { TemporaryRule, TemporaryRules } from '../engine/exchange/temporary-rules.ts';
import type { Question, Tracer } from '../engine/trace/trace-request.ts';
import type { History } from './history.ts';
import { readFromDisk } from './rule-files.ts';

const HOUR = 3_600_000;
const MAX_UNDOS = 20;
const VERBS = { allow: 'Allowed', block: 'Blocked', fragile: 'Left alone' } as const;

/** A wish, made exact. */
interface Plan extends QuickWish {
  readonly pattern: string;
  readonly question: Question;
  /** Where `limit-connect` is what stands in the way of a wish to allow, the section that opens the port. */
  readonly portHeading?: string;
}

interface QuickRuleParts {
  readonly config: LiveConfig;
  readonly history: History;
  readonly temporaryRules: TemporaryRules;
  readonly tracer: Tracer;
  readonly guard: RegexGuard;
  readonly activity: { lastRequestFor(target: Target): Question | undefined };
}

interface Written {
  readonly before: SourceFile;
  readonly after: string;
  readonly heading: string;
  readonly pattern: string;
  /** The temporary rules that had to make way. */
  readonly displaced: readonly TemporaryRule[];
}

/** The user's file, and the last file for when a later one overrules it. */
function candidateFiles(snapshot: Snapshot): SourceFile[] {
  const files = filesOfKind(snapshot, 'actions');
  const preferred = [findUserFile(files), files.at(-1)];
  return [...new Set(preferred)].filter((file) => file !== undefined);
}

function compiledFile(snapshot: Snapshot, source: SourceFile | undefined): ActionsFile | undefined {
  return snapshot.rules.files.find(({ file }) => file === source?.path);
}

/** Makes and takes back the rules of one click. Its methods throw SaveError. */
export class QuickRules {
  readonly #parts: QuickRuleParts;
  readonly #written = new RecentMap<string, Written>(MAX_UNDOS);
  /** Clicks in quick succession each build on the one before. */
  readonly #queue = new Queue();

  constructor(parts: QuickRuleParts) {
    this.#parts = parts;
  }

  add(wish: QuickWish, client: Question['client']): Promise<QuickRule> {
    return this.#queue.run(async () => {
      const plan = this.#plan(wish, client);
      const { temporaryRules } = this.#parts;
      const displaced = temporaryRules.end((rule) => this.#isInTheWay(rule, plan));
      try {
        return wish.duration === 'hour' ? this.#addTemporary(plan) : await this.#addLasting(plan, displaced);
      } catch (error) {
        temporaryRules.add(...displaced);
        throw error;
      }
    });
  }

  /** Says what it did; undefined where there is no such rule any more. */
  undo(id: string): Promise<string | undefined> {
    return this.#queue.run(async () => {
      const { temporaryRules, config } = this.#parts;
      const [ended] = temporaryRules.end(({ summary }) => summary.id === id);
      if (ended) return `Ended the temporary rule for ${ended.summary.pattern}.`;
      const written = this.#written.get(id);
      if (!written) return undefined;
      const { before, after, heading, pattern } = written;
      const base = await readFromDisk(before);
      const text = base.text === after ? before.text : removeFromSection(base.text, heading, pattern);
      if (text === undefined) return undefined;
      await config.save([{ base, text }], `Took back the rule for ${pattern}`);
      this.#written.delete(id);
      temporaryRules.add(...written.displaced);
      return `Removed the rule for ${pattern} from ${base.name}.`;
    });
  }

  #plan(wish: QuickWish, client: Question['client']): Plan {
    const target = parseTypedUrl(wish.url);
    const pattern = target && quickPattern(target, wish.scope);
    if (!target || pattern === undefined) {
      throw new SaveError('invalid', 'That is not an http or https address with a plain host name.');
    }
    // Taggers may decide by the headers, so those of the real request are used where it is known.
    const seen = this.#parts.activity.lastRequestFor(target);
    const question = { client, method: seen?.method, headers: seen?.headers, target };
    const { snapshot } = this.#parts.config;
    const { isPathHidden, decision } = this.#parts.tracer.trace(snapshot, question);
    if (
      wish.choice === 'allow' &&
      target.scheme === 'https' &&
      !allowsTunnel(decision.actions, snapshot, target.port)
    ) {
      const portHeading = `{ ${decision.actions.has('block') ? '-block ' : ''}+limit-connect{${target.port}} }`;
      return { ...wish, pattern: `${quickPattern(target, 'host')}:${target.port}`, question, portHeading };
    }
    if (wish.scope === 'url' && isPathHidden) {
      throw new SaveError('invalid', `Privet cannot see paths on https://${target.host}. Choose the whole host.`);
    }
    return { ...wish, pattern, question };
  }

  /** Temporary rules come after the files, so one that overlaps a lasting choice would overrule it. */
  #isInTheWay({ rule }: TemporaryRule, { duration, pattern, question }: Plan): boolean {
    if (rule.text === pattern) return true;
    if (duration === 'hour') return false;
    const subject = toSubject(question.target, this.#parts.guard);
    return rule.text.startsWith(`${pattern}/`) || matchesUrl(rule.pattern, subject, rule);
  }

  /** Why the choice would not take effect under this snapshot; undefined where it does. */
  #obstacle({ choice, question }: Plan, snapshot: Snapshot): string | undefined {
    const { decision, prediction } = this.#parts.tracer.trace(snapshot, question);
    const wantsBlock = choice === 'block';
    if ((prediction.verdict === 'blocked') === wantsBlock) return undefined;
    const winner = decision.actions.has('block') === wantsBlock ? undefined : decision.decidingRule('block');
    const cause = winner ? `It is overruled by ${describeSource(winner)}.` : prediction.sentence;
    return `The rule would change nothing, so it was not added. ${cause}`;
  }

  #addTemporary(plan: Plan): QuickRule {
    const { config, temporaryRules } = this.#parts;
    const { choice, pattern } = plan;
    const [builtIn] = compileActions('', defineFragile(plan.portHeading ?? quickHeading(choice, undefined))).sections;
    if (!builtIn) throw new Error('a quick heading did not compile');
    const own = compiledFile(config.snapshot, candidateFiles(config.snapshot)[0])?.aliases.get('fragile');
    const section = choice === 'fragile' && own?.has('block') ? { ...builtIn, changes: own } : builtIn;
    const message = `${VERBS[choice]} for an hour: ${pattern}`;
    const summary = { id: randomUUID(), choice, pattern, message, endsAt: Date.now() + HOUR };
    const origin = { file: '', line: 0, source: 'temporary' } as const;
    temporaryRules.add({ summary, rule: { ...origin, text: pattern, pattern: parseUrlPattern(pattern), section } });
    const obstacle = this.#obstacle(plan, config.snapshot);
    if (obstacle === undefined) return summary;
    temporaryRules.end((rule) => rule.summary === summary);
    throw new SaveError('invalid', obstacle);
  }

  async #addLasting(plan: Plan, displaced: readonly TemporaryRule[]): Promise<QuickRule> {
    const { config, history } = this.#parts;
    const { choice, pattern } = plan;
    // An edit by hand that the watcher has not seen yet is built on, not refused.
    const { snapshot: current = config.snapshot } = await config.preview();
    let obstacle: string | undefined = 'The configuration names no actions file to write the rule to.';
    for (const base of candidateFiles(current)) {
      const fragile = compiledFile(current, base)?.aliases.get('fragile');
      const heading = plan.portHeading ?? quickHeading(choice, fragile);
      const prepared = choice === 'fragile' && !fragile ? defineFragile(base.text) : base.text;
      const text = appendSection(prepared, heading, pattern);
      const draft = await config.preview([{ base, text }]);
      // Saving a draft with errors tells what they are.
      obstacle = draft.snapshot && this.#obstacle(plan, draft.snapshot);
      if (obstacle !== undefined) continue;
      const message = `${VERBS[choice]}: ${pattern}`;
      // Such an edit is a version of its own.
      void history.keep(base);
      const saved = await config.save([{ base, text }], message);
      const id = randomUUID();
      this.#written.set(id, { before: base, after: text, heading, pattern, displaced });
      const line = compiledFile(saved, base)?.sections.at(-1)?.rules[0]?.line;
      return { id, choice, pattern, message, file: base.name, line };
    }
    throw new SaveError('invalid', obstacle);
  }
}

// The program of a helper process: it asks the system's resolver, and does nothing else.
import { askSystem, type Finding, type Question } from './system.ts';

export interface HelperRequest {
  readonly id: number;
  readonly question: Question;
}

export interface HelperReply {
  readonly id: number;
  readonly finding: Finding;
}

/** An orderly exit would wait for every look-up under way. */
function die(): void {
  process.kill(process.pid, 'SIGKILL');
}

process.on('disconnect', die).on('error', die);
process.on('message', async ({ id, question }: HelperRequest) => {
  const reply: HelperReply = { id, finding: await askSystem(question) };
  process.send?.(reply);
});

import { publish } from './support.ts';

/** Stands for a bait script, which only sets globals that show that it was loaded. */
export default function setFlags(flags: Readonly<Record<string, unknown>>): void {
  publish(flags);
}

import { ignoreAssignments } from './inert.ts';

/** `onbeforeunload` stays: it is what warns of unsaved work. */
export default function ignoreUnload(): void {
  ignoreAssignments(window, 'onunload');
}

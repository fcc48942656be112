import { methods, publish } from './support.ts';

export default function comscore(): void {
  publish({ COMSCORE: methods('beacon purge'), _comscore: [] });
}

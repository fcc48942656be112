import { ignoreAssignments } from './inert.ts';

export default function refuseCookies(): void {
  ignoreAssignments(Document.prototype, 'cookie');
  if ('CookieStore' in window) CookieStore.prototype.set = () => Promise.resolve();
}

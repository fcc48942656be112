import type { Target } from '../../shared/rules/target.ts';

/** In front of a path, it asks Privet to ignore blocks and redirects. Privoxy's, so that bookmarks keep working. */
export const FORCE_PREFIX = '/PRIVOXY-FORCE';

/** The target without the force prefix, or undefined where it has none. */
export function withoutForcePrefix(target: Target): Target | undefined {
  if (!target.path.startsWith(`${FORCE_PREFIX}/`)) return undefined;
  return { ...target, path: target.path.slice(FORCE_PREFIX.length) };
}

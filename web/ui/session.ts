import { createContext, use } from 'react';
import type { Session } from '../../shared/api/session.ts';

export const SessionContext = createContext<Session | undefined>(undefined);

/** What this client may do. Screens are shown only once it is known. */
export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error('useSession was called outside the shell');
  return session;
}

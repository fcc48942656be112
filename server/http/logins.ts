import { type HeaderList, namedAnyOf } from './headers.ts';

const isAboutLogin = namedAnyOf('authorization', 'proxy-authorization', 'www-authenticate', 'proxy-authenticate');
const BOUND_SCHEME = /(^|,)[ \t]?(ntlm|negotiate)($|[ ,])/i;

/** Whether a message asks for or sends NTLM or Negotiate, which log in a connection and not a request. */
export function concernsConnectionLogin({ entries }: HeaderList): boolean {
  return entries.some((header) => isAboutLogin(header) && BOUND_SCHEME.test(header[1]));
}

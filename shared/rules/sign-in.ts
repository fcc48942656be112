// How the steps of a login or logout across sites look: OAuth, OpenID Connect, SAML, WS-Federation and CAS.

import { anyOf, type SplitPath } from './query.ts';

const PROTOCOL_PARAMETER = anyOf(String.raw`
  client_id redirect_uri request_uri response_type id_token id_token_hint post_logout_redirect_uri logout_token
  iss session_state oauth_\w+ openid\..+ samlrequest samlresponse samlart relaystate wtrealm wresult wreply
`);

const SIGN_IN_SEGMENT = anyOf(String.raw`
  (?:log|sign)[-_]?(?:in|on|out|off|up)(?:[-_.].*)? end[-_]?session .*callback(?:\.\w+)?
  auth authn authori[sz]e authenticate oauth.* oidc openid.* saml2? sso slo cas adfs idp
`);

/** The query is a message of one of the protocols. */
export function carriesSignIn({ parameters }: SplitPath): boolean {
  const has = (wanted: string): boolean => parameters.some(({ name }) => name === wanted);
  if (has('state') && (has('code') || has('error'))) return true;
  return parameters.some(
    ({ name, value }) => PROTOCOL_PARAMETER.test(name) || (name === 'ticket' && /^ST-/.test(value)),
  );
}

/** The query or the path says so. */
export function isSignIn(url: SplitPath): boolean {
  return carriesSignIn(url) || url.pathname.split('/').some((segment) => SIGN_IN_SEGMENT.test(segment));
}

const HOST_NAME = /^[a-z\d_][\w-]*(\.[\w-]+)*$/;
const INTERNATIONAL_NAME = /^[\p{L}\p{M}\p{N}_.-]+$/u;
const MAX_NAME_LENGTH = 253;

/** A host name as requests spell it: lower case, Punycode, no final dot. Undefined for any other text. */
export function normalHostName(text: string): string | undefined {
  if (text.length > MAX_NAME_LENGTH) return undefined;
  const name = (text.endsWith('.') ? text.slice(0, -1) : text).toLowerCase();
  if (HOST_NAME.test(name)) return name;
  if (!INTERNATIONAL_NAME.test(name) || !URL.canParse(`http://${name}`)) return undefined;
  const { hostname } = new URL(`http://${name}`);
  return HOST_NAME.test(hostname) && hostname.length <= MAX_NAME_LENGTH ? hostname : undefined;
}

export function isWithinDomain(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

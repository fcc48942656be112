// Rules are filed under keys: the hashes of a word in the URL, or of the name of a host.

const HASH_START = 0x011c9dc5;
const IS_IN_WORDS = Uint8Array.from({ length: 256 }, (_, code) => Number(/[a-z\d%]/.test(String.fromCharCode(code))));

/** FNV-1a, kept small enough for V8 not to box it. */
function extend(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193) & 0x3fffffff;
}

export function keyOf(text: string): number {
  let hash = HASH_START;
  for (let at = 0; at < text.length; at++) hash = extend(hash, text.charCodeAt(at));
  return hash;
}

export function keyOfHost(role: 'from' | 'to', name: string): number {
  return keyOf(`${role}=${name}`);
}

/** Every request has this key. */
export const ANY_REQUEST = keyOf('*');

/** The keys of the words of lower-case text. */
export function keysOfWords(text: string): number[] {
  const keys: number[] = [];
  let hash = HASH_START;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (IS_IN_WORDS[code] === 1) {
      hash = extend(hash, code);
    } else if (hash !== HASH_START) {
      keys.push(hash);
      hash = HASH_START;
    }
  }
  if (hash !== HASH_START) keys.push(hash);
  return keys;
}

/** The first that matches wins: televisions also claim to be Android or Linux, and iPhones to be like a Mac. */
const SYSTEMS: readonly (readonly [name: string, userAgent: RegExp])[] = [
  ['Television', /Smart-?TV|HbbTV|Web0S|AppleTV|Android TV|BRAVIA|Roku|CrKey/i],
  ['iPhone', /iPhone/],
  ['iPad', /iPad/],
  ['Android', /Android/],
  ['Chromebook', /CrOS/],
  ['Windows', /Windows/],
  ['Mac', /Macintosh/],
  ['Linux', /Linux/],
];

/** Helps the user to tell which device an address is. Nothing is decided by it. */
export function guessSystem(userAgent = ''): string | undefined {
  return SYSTEMS.find(([, pattern]) => pattern.test(userAgent))?.[0];
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length > 2) return year;
  return year + (year < 69 ? 2000 : 1900);
}

/**
 * Milliseconds since 1970, or undefined. Like a browser reading a cookie, it looks for a time, a day, a month and a
 * year in any layout, which covers all three HTTP formats and their mixtures.
 */
export function parseHttpDate(text: string): number | undefined {
  const words = text.toLowerCase().split(/[^a-z\d:]+/);
  const time = words.find((word) => /^\d\d?:\d\d?:\d\d?$/.test(word));
  const month = words.map((word) => MONTHS.indexOf(word.slice(0, 3))).find((index) => index >= 0);
  const [day = '', year = ''] = words.filter((word) => /^\d+$/.test(word));
  if (time === undefined || month === undefined || !/^\d\d?$/.test(day) || !/^\d{2,4}$/.test(year)) return undefined;
  const [hours = 0, minutes = 0, seconds = 0] = time.split(':').map(Number);
  if (Number(day) < 1 || Number(day) > 31 || hours > 23 || minutes > 59 || seconds > 60) return undefined;
  return Date.UTC(fullYear(year), month, Number(day), hours, minutes, seconds);
}

export function formatHttpDate(milliseconds: number): string {
  return new Date(milliseconds).toUTCString();
}

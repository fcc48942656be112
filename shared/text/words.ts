/** In the English way, like the text around it. */
export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

/** "1 day", "2,000 days". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Causes and diagnostics start in lower case, to follow a file and line. This lets one stand alone. */
export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

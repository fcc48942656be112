export type PortList = readonly (readonly [first: number, last: number])[];

/** Like C's atoi, which Privoxy reads ports with: "80x" is 80, and junk is 0, which no request has. */
function leadingNumber(text: string): number {
  return Number.parseInt(text, 10) || 0;
}

/** Reads a list such as `80,443,1000-`. */
export function parsePortList(list: string): PortList {
  return list.split(',').map((item) => {
    const dash = item.indexOf('-');
    if (dash < 0) return [leadingNumber(item), leadingNumber(item)];
    return [leadingNumber(item.slice(0, dash)), leadingNumber(item.slice(dash + 1)) || 65535];
  });
}

export function includesPort(list: PortList, port: number): boolean {
  return list.some(([first, last]) => port >= first && port <= last);
}

export function isWellFormedPortList(list: string): boolean {
  return list.split(',').every((item) => /^\d*(?:-\d*)?$/.test(item.trim().replace(/ ?- ?/, '-')));
}

// Old servers and devices write response heads that browsers take but Node's parser refuses, even when lenient.

const HEAD_END = /\r?\n\r?\n/;
const SOUND_HEAD = /^HTTP\/1\.[01] \d{3}[^\n]*(?:\n[\w-]+:[^\n]*)*$/;
const DOUBTFUL_FRAMING = /\n(content-length|transfer-encoding):(?:[^\n]*[,\t]|.*\n\1:)/is;
const STATUS_LINE = /^(?:(HTTP\/1\.[01])|ICY)[ \t]+(\d{3}.*)$/;
const HEADER_LINE = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)$/;
const FRAMING = /^(content-length|transfer-encoding)$/i;
/** Where a head is not over by then, it is left to the parser. */
const MAX_MENDED_BYTES = 16 * 1024;

/** Keeps each value of a framing header once. Values that differ all stay, and the response is then refused. */
function mendHeaders(lines: readonly string[]): string[] {
  const framing = new Set<string>();
  return lines.flatMap((line) => {
    const [, name, value = ''] = HEADER_LINE.exec(line) ?? [];
    if (name === undefined) return [];
    if (!FRAMING.test(name)) return [`${name}:${value}`];
    const items = value.split(',').map((item) => `${name.toLowerCase()}: ${item.trim().toLowerCase()}`);
    return items.filter((item) => !item.endsWith(': ') && !framing.has(item) && framing.add(item));
  });
}

function mend(head: string): string | undefined {
  const [first = '', ...lines] = head.replace(/\r?\n[ \t]+/g, ' ').split(/\r?\n/);
  // Internet radio answers "ICY 200 OK".
  const [, version = 'HTTP/1.0', status] = STATUS_LINE.exec(first) ?? [];
  return status === undefined ? undefined : [`${version} ${status}`, ...mendHeaders(lines)].join('\r\n');
}

/** The first bytes of a response, with its head made readable. A sound one comes back as it is. */
export function mendHead(data: Buffer): Buffer {
  const start = data.toString('latin1', 0, MAX_MENDED_BYTES);
  const end = start.search(HEAD_END);
  if (end < 0) return data;
  const head = start.slice(0, end);
  const mended = SOUND_HEAD.test(head) && !DOUBTFUL_FRAMING.test(head) ? undefined : mend(head);
  return mended === undefined ? data : Buffer.concat([Buffer.from(mended, 'latin1'), data.subarray(end)]);
}

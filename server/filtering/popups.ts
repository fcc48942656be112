// Each replacement has the length of what it replaces, so Content-Length stays true, and is valid wherever that was.
const DISARMED = new Map([
  ['window.open', 'window.blur'],
  ['.resizeto', '.toString'],
  ['onunload', 'noUnload'],
  ['onbeforeunload', 'noBeforeUnload'],
]);
const POPUP_CODE = /(?:window\.open|\.resizeTo)(?=[ \t]{0,8}\()|\bon(?:before)?unload(?=[ \t]{0,8}=)/gi;
/** The end of a chunk that could be the start of such code. */
const UNFINISHED = /[\w.]{0,16}[ \t]{0,8}$/;
const LONGEST_UNFINISHED = 24;

export function disarmPopups(text: string): string {
  return text.replace(POPUP_CODE, (code) => DISARMED.get(code.toLowerCase()) ?? code);
}

/** `disarmPopups` for a stream: it holds back only the last word of each chunk. */
export async function* disarmPopupsInStream(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held = '';
  // The last byte sent, which tells whether a word starts after it.
  let before = '';
  for await (const chunk of chunks) {
    const text = disarmPopups(before + held + chunk.toString('latin1')).slice(before.length);
    held = UNFINISHED.exec(text.slice(-LONGEST_UNFINISHED))?.[0] ?? '';
    const ready = text.slice(0, text.length - held.length);
    if (ready !== '') before = /\w$/.test(ready.slice(-1)) ? '_' : ' ';
    yield Buffer.from(ready, 'latin1');
  }
  yield Buffer.from(held, 'latin1');
}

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

/** `disarmPopups` for one piece of a body after the other. It holds back only the last word of each. */
export function popupDisarmer(): (piece: Buffer, isLast: boolean) => Buffer {
  let held = '';
  // The last byte sent, which tells whether a word starts after it.
  let before = '';
  return (piece, isLast) => {
    const text = disarmPopups(before + held + piece.toString('latin1')).slice(before.length);
    held = isLast ? '' : (UNFINISHED.exec(text.slice(-LONGEST_UNFINISHED))?.[0] ?? '');
    const ready = text.slice(0, text.length - held.length);
    if (ready !== '') before = /\w$/.test(ready.slice(-1)) ? '_' : ' ';
    return Buffer.from(ready, 'latin1');
  };
}

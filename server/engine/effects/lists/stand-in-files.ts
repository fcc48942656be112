import type { PageCall } from '../../../../shared/page/call.ts';
import { pageProgram } from '../../../filtering/page/program.ts';
import { standInCall, standInText } from '../../../lists/network/stand-in-content.ts';
import type { StandInName } from '../../../lists/network/stand-in-names.ts';
import { readScriptlet } from '../../../lists/scriptlets/read-scriptlet.ts';
import { BLANK_IMAGE } from '../../../pages/images.ts';
import { blackMp4 } from '../../../pages/stand-ins/black-mp4.ts';
import { clearPng } from '../../../pages/stand-ins/clear-png.ts';
import { silentMp3 } from '../../../pages/stand-ins/silent-mp3.ts';

interface StandInFile {
  readonly type: string;
  readonly body: Buffer;
}

const MEDIA: Partial<Record<StandInName, () => StandInFile>> = {
  '1x1.gif': () => ({ type: BLANK_IMAGE.type, body: BLANK_IMAGE.data }),
  '2x2.png': () => ({ type: 'image/png', body: clearPng(2, 2) }),
  '3x2.png': () => ({ type: 'image/png', body: clearPng(3, 2) }),
  '32x32.png': () => ({ type: 'image/png', body: clearPng(32, 32) }),
  'noop-0.1s.mp3': () => ({ type: 'audio/mpeg', body: silentMp3(0.1) }),
  'noop-0.5s.mp3': () => ({ type: 'audio/mpeg', body: silentMp3(0.5) }),
  'noop-1s.mp4': () => ({ type: 'video/mp4', body: blackMp4() }),
};

const made = new Map<StandInName, StandInFile | undefined>();

/** A few stand-ins are scriptlets too. */
function scriptletCall(name: StandInName): PageCall | undefined {
  const read = readScriptlet(name, false);
  return 'call' in read ? read.call : undefined;
}

function make(name: StandInName): StandInFile | undefined {
  const call = standInCall(name) ?? scriptletCall(name);
  const content = call ? { type: 'text/javascript', text: pageProgram([call]) } : standInText(name);
  return content ? { type: content.type, body: Buffer.from(content.text) } : MEDIA[name]?.();
}

export function standInFile(name: StandInName): StandInFile | undefined {
  if (!made.has(name)) made.set(name, make(name));
  return made.get(name);
}

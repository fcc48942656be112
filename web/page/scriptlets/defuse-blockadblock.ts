import { wrap } from './support/wrap.ts';

const NAMES_ITSELF = /blockadblock|babasbm|getItem\('babn'\)/;
/** Disguised copies change their names, but still do all this: decode Base64, plant a bait, measure it, remember. */
const TRAITS = [
  /AdBlock/,
  /fromCharCode/,
  /XYZabc/,
  /getElementById/,
  /clientWidth/,
  /(session|local)Storage/,
  /random/,
];

function isDetector(code: unknown): boolean {
  if (typeof code !== 'string') return false;
  return NAMES_ITSELF.test(code) || TRAITS.every((trait) => trait.test(code));
}

export default function defuseBlockAdBlock(): void {
  wrap(window, ['eval'], ({ args, proceed }) => {
    if (!isDetector(args[0])) return proceed();
    // The page stays hidden until the detector is content.
    document.body?.style.removeProperty('visibility');
    document.getElementById('babasbmsgx')?.remove();
    return undefined;
  });
  wrap(window, ['setTimeout'], ({ args, proceed }) => {
    const showsNotice = typeof args[0] === 'string' && /\.bab_elementid.$/.test(args[0]);
    return showsNotice ? undefined : proceed();
  });
}

const MARKER = 0xff;
const COMMENT = 0xfe;
const START_OF_IMAGE = 0xd8;
/** A segment's length counts its own two bytes. */
const SHORTEST_LENGTH = 2;

/** Stuffing, padding, restart points and the image's start and end have no length field. */
function standsAlone(code: number): boolean {
  return code <= 0x01 || code === MARKER || (code >= 0xd0 && code <= 0xd9);
}

/** Gives each comment that claims a length below 2 the length 2 (MS04-028). A sound JPEG comes back as it is. */
export function disarmJpeg(jpeg: Buffer): Buffer {
  if (jpeg[0] !== MARKER || jpeg[1] !== START_OF_IMAGE) return jpeg;
  let result = jpeg;
  let at = jpeg.indexOf(MARKER, 2);
  while (at >= 0 && at + 4 <= jpeg.length) {
    const code = jpeg[at + 1] ?? 0;
    const length = jpeg.readUInt16BE(at + 2);
    if (code === COMMENT && length < SHORTEST_LENGTH) {
      if (result === jpeg) result = Buffer.from(jpeg);
      result.writeUInt16BE(SHORTEST_LENGTH, at + 2);
    }
    at = jpeg.indexOf(MARKER, standsAlone(code) ? at + 1 : at + 2 + Math.max(length, SHORTEST_LENGTH));
  }
  return result;
}

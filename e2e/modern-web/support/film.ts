// Writes a WebM film with an index, which a browser needs for seeking and MediaRecorder leaves out.

import type { Page } from 'playwright-core';

const SCENES = ['red', 'lime', 'blue'];
const SCENE_SECONDS = 20;
const FRAME_MS = 100;
const FRAME_BYTES = 8000;
const SIDE = 64;

const ID = {
  header: '1a45dfa3',
  docType: '4282',
  segment: '18538067',
  info: '1549a966',
  timestampScale: '2ad7b1',
  duration: '4489',
  tracks: '1654ae6b',
  trackEntry: 'ae',
  trackNumber: 'd7',
  trackType: '83',
  codec: '86',
  defaultDuration: '23e383',
  video: 'e0',
  width: 'b0',
  height: 'ba',
  cues: '1c53bb6b',
  cuePoint: 'bb',
  cueTime: 'b3',
  cuePositions: 'b7',
  cueTrack: 'f7',
  cueCluster: 'f1',
  cluster: '1f43b675',
  timestamp: 'e7',
  simpleBlock: 'a3',
};

/** Every number takes four bytes, so that no length depends on a value. */
function integer(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function element(name: keyof typeof ID, ...parts: (Uint8Array | number)[]) {
  const content = Buffer.concat(parts.map((part) => (typeof part === 'number' ? integer(part) : part)));
  const fourByteLength = integer(0x1000_0000 + content.length);
  return Buffer.concat([Buffer.from(ID[name], 'hex'), fourByteLength, content]);
}

/** A lossy WebP picture holds one VP8 key frame. Zeros after it give the film the weight of a real one. */
async function keyFrameOf(page: Page, colour: string) {
  const url = await page.evaluate(
    ({ fillStyle, side }) => {
      const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
      const context = canvas.getContext('2d');
      if (context) Object.assign(context, { fillStyle }).fillRect(0, 0, side, side);
      return canvas.toDataURL('image/webp', 0.9);
    },
    { fillStyle: colour, side: SIDE },
  );
  const picture = Buffer.from(url.slice(url.indexOf(',') + 1), 'base64');
  const chunkHeaderBytes = 8;
  return Buffer.concat([picture.subarray(picture.indexOf('VP8 ') + chunkHeaderBytes)], FRAME_BYTES);
}

function clusterOf(frame: Buffer, second: number) {
  const [firstTrack, isKeyFrame] = [Buffer.of(0x81), Buffer.of(0x80)];
  const blocks = Array.from({ length: 1000 / FRAME_MS }, (_, at) =>
    element('simpleBlock', firstTrack, integer(at * FRAME_MS).subarray(2), isKeyFrame, frame),
  );
  return element('cluster', element('timestamp', second * 1000), ...blocks);
}

function descriptionOf(seconds: number) {
  const duration = Buffer.alloc(4);
  duration.writeFloatBE(seconds * 1000);
  const track = element(
    'trackEntry',
    element('trackNumber', 1),
    element('trackType', 1),
    element('codec', Buffer.from('V_VP8')),
    element('defaultDuration', FRAME_MS * 1e6),
    element('video', element('width', SIDE), element('height', SIDE)),
  );
  const info = element('info', element('timestampScale', 1e6), element('duration', duration));
  return Buffer.concat([info, element('tracks', track)]);
}

function indexOf(clusters: Buffer[], firstAt: number) {
  const points = clusters.map((cluster, second) => {
    const place = element('cueCluster', firstAt + second * cluster.length);
    const positions = element('cuePositions', element('cueTrack', 1), place);
    return element('cuePoint', element('cueTime', second * 1000), positions);
  });
  return element('cues', ...points);
}

/** One minute in three scenes: red, green and blue. */
export async function makeFilm(page: Page) {
  const frames = await Promise.all(SCENES.map((colour) => keyFrameOf(page, colour)));
  const clusters = frames.flatMap((frame) => Array(SCENE_SECONDS).fill(frame)).map(clusterOf);
  const description = descriptionOf(clusters.length);
  const index = indexOf(clusters, description.length + indexOf(clusters, 0).length);
  const header = element('header', element('docType', Buffer.from('webm')));
  return Buffer.concat([header, element('segment', description, index, ...clusters)]);
}

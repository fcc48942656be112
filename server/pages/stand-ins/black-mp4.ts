// A film of one black picture in H.264. The picture is a single block of raw samples, so no encoder is needed.

import { bits, words } from './bytes.ts';

const SIDE = 16;
const MILLISECONDS = 1000;
/** The number 1 with 16 bits behind the point. */
const ONE = 0x10000;
const UNCHANGED_MATRIX = words(ONE, 0, 0, 0, ONE, 0, 0, 0, 0x40000000);

/** Constrained Baseline, level 1. */
const PROFILE = Buffer.of(66, 0xc0, 10);
/** Pictures are shown in the order of their decoding, and are one block wide and high. */
const SEQUENCE_PARAMETERS = Buffer.concat([Buffer.of(0x67), PROFILE, bits('1 1 011 010 0 1 1 1 1 0 0 1')]);
/** The defaults throughout. */
const PICTURE_PARAMETERS = Buffer.concat([Buffer.of(0x68), bits('1 1 0 0 1 1 1 0 00 1 1 1 0 0 0 1')]);
/** The head of a key frame's slice, the block type "raw", its brightness and colour, and the stop bit. */
const PICTURE = Buffer.concat([
  Buffer.of(0x65),
  bits('1 0001000 1 0000 1 0 0 1 000011010'),
  Buffer.alloc(SIDE * SIDE, 16),
  Buffer.alloc((SIDE * SIDE) / 2, 128),
  bits('1'),
]);

function box(name: string, ...parts: readonly Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  return Buffer.concat([words(content.length + 8), Buffer.from(name), content]);
}

function sampleDescription(): Buffer {
  const counted = (unit: Buffer): Buffer => Buffer.concat([Buffer.of(0, unit.length), unit]);
  const parameters = [Buffer.of(0xff, 0xe1), counted(SEQUENCE_PARAMETERS), Buffer.of(1), counted(PICTURE_PARAMETERS)];
  const sizeAndResolution = words(0, 1, 0, 0, 0, 0, SIDE * ONE + SIDE, 72 * ONE, 72 * ONE, 0);
  const framesNameAndDepth = [Buffer.of(0, 1), Buffer.alloc(32), Buffer.of(0, 24, 0xff, 0xff)];
  const codec = box('avcC', Buffer.of(1), PROFILE, ...parameters);
  return box('stsd', words(0, 1), box('avc1', sizeAndResolution, ...framesNameAndDepth, codec));
}

function track(sampleBytes: number, samplePosition: number): Buffer {
  const samples = box(
    'stbl',
    sampleDescription(),
    box('stts', words(0, 1, 1, MILLISECONDS)),
    box('stsc', words(0, 1, 1, 1, 1)),
    box('stsz', words(0, 0, 1, sampleBytes)),
    box('stco', words(0, 1, samplePosition)),
  );
  const inThisFile = box('dinf', box('dref', words(0, 1), box('url ', words(1))));
  const undeterminedLanguage = 0x55c40000;
  return box(
    'trak',
    box('tkhd', words(3, 0, 0, 1, 0, MILLISECONDS, 0, 0, 0, 0), UNCHANGED_MATRIX, words(SIDE * ONE, SIDE * ONE)),
    box(
      'mdia',
      box('mdhd', words(0, 0, 0, MILLISECONDS, MILLISECONDS, undeterminedLanguage)),
      box('hdlr', words(0, 0), Buffer.from('vide'), Buffer.alloc(13)),
      box('minf', box('vmhd', words(1, 0, 0)), inThisFile, samples),
    ),
  );
}

/** It lasts one second. */
export function blackMp4(): Buffer {
  const fileType = box('ftyp', Buffer.from('isom'), words(0), Buffer.from('isomavc1mp41'));
  const sample = Buffer.concat([words(PICTURE.length), PICTURE]);
  const timing = words(0, 0, 0, MILLISECONDS, MILLISECONDS, ONE, 0x01000000, 0, 0);
  const head = box('mvhd', timing, UNCHANGED_MATRIX, words(0, 0, 0, 0, 0, 0, 2));
  const movie = (samplePosition: number): Buffer => box('moov', head, track(sample.length, samplePosition));
  return Buffer.concat([fileType, movie(fileType.length + movie(0).length + 8), box('mdat', sample)]);
}

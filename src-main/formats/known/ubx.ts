/** Logs of u-blox receivers: UBX frames, alone or among NMEA sentences and RTCM 3 frames. The reader is in ubx/. */
import type { DeferredFormat } from '../known-format';

/** The sync bytes, a class, an id and a length of less than 8,448 bytes. */
const UBX_START = /\xb5\x62[^\x2a-\xff][^]{2}[^!-\xff]/;
const NMEA_SENTENCE = /\$[A-Z]{4,5},[ -~]*\*[\dA-F]{2}\r?\n/;

export const format: DeferredFormat = {
  // A capture may begin in the middle of a frame, and other formats may hold UBX frames, so those are tried first.
  hasSignature: false,
  fits: ({ head, extension }) =>
    extension === 'ubx' || UBX_START.test(head) || NMEA_SENTENCE.test(head) || head.startsWith('\xd3'),
  load: () => import('../ubx/layout'),
};

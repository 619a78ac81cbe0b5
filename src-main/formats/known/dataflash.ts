/** ArduPilot's DataFlash logs. The reader is in logs/. */
import type { DeferredFormat } from '../known-format';

/** An FMT message: the sync bytes, its type, the type and length that it defines, a name, and format letters. */
const FMT = String.raw`\xa3\x95\x80[^]{2}\w[\w\0]{3}[a-zA-Z][a-zA-Z\0]{15}[^]{64}`;
/** A log starts with one. If its first bytes are lost, two in a row will do. */
const START = new RegExp(`^${FMT}|${FMT}${FMT}`);

export const format: DeferredFormat = {
  hasSignature: true,
  fits: ({ head }) => START.test(head),
  load: () => import('../logs/dataflash'),
};

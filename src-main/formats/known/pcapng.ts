/** Packet captures in the pcapng format. The reader is in logs/. */
import type { DeferredFormat } from '../known-format';

export const format: DeferredFormat = {
  hasSignature: true,
  fits: ({ head }) =>
    head.startsWith('\n\r\r\n') && ['\x1a\x2b\x3c\x4d', '\x4d\x3c\x2b\x1a'].includes(head.slice(8, 12)),
  load: () => import('../logs/pcapng'),
};

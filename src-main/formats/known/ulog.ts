/** PX4's ULog files. The reader is in logs/. */
import type { DeferredFormat } from '../known-format';

export const format: DeferredFormat = {
  hasSignature: true,
  fits: ({ head }) => head.startsWith('ULog\x01\x12\x35'),
  load: () => import('../logs/ulog'),
};

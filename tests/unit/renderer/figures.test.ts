import { expect, test } from 'vitest';
import { rounded, share } from '../../../src-renderer/inspector/figures';

test('rounding leaves times and 64-bit values alone, and a share never rounds to none or all', () => {
  expect(rounded('71.26384756123456')).toBe('71.26385');
  expect(rounded('18446744073709551614.5')).toBe('18446744073709551614.5');
  expect(rounded('2024-03-11T15:49:03.140Z')).toBe('2024-03-11T15:49:03.140Z');
  expect([share(1, 1e6), share(999_999, 1e6), share(5, 5)]).toEqual(['<0.1%', '>99.9%', '100%']);
});

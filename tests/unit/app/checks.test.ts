import { expect, test } from 'vitest';
import { checkedOrNull, PLACE } from '../../../src-main/app/checks';

test('a place that was stored before files had several tables is taken whole', () => {
  const stored =
    '{"top":4294967300,"position":4294967310,"column":2,"byteOffset":137438953920,"follow":true,' +
    '"columns":[{"name":"temp","width":140,"pinned":true},{"name":"tag","hidden":true}]}';
  expect(checkedOrNull(PLACE, JSON.parse(stored))).toEqual(JSON.parse(stored));
});

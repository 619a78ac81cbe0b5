import { expect, test } from 'vitest';
import { chainWalk } from '../../../src-main/decode/chain-walk';
import { readTable, wholeTable } from '../../support/read';
import { randomBytes } from '../export/values';

const FIELDS = {
  varints: [
    ['a', 'uleb128'],
    ['b', 'u16'],
    ['c', 'sleb128'],
  ],
  'two texts': [
    ['a', 'cstring'],
    ['b', 'cstring'],
    ['c', 'u8'],
  ],
  'lengths after a varying field': [
    ['a', 'cstring'],
    ['n', 'u16be:3'],
    ['m', 'u16be:4'],
    ['b', 'char[n]'],
    ['c', 'i16[m]'],
  ],
  'a length that is a varint': [
    ['n', 'uleb128'],
    ['a', 'pad[n]'],
  ],
};

test.each(Object.entries(FIELDS))('the shortcut finds what the full walk does: %s', (_name, fields) => {
  // A condition that always holds keeps a layout from the shortcut.
  const roundabout = fields.with(-1, [...fields.at(-1)!, { if: '$row >= 0' }]);
  const planOf = (layout) => wholeTable(new Uint8Array(), layout).stream.plan;
  expect([chainWalk(planOf(fields)), chainWalk(planOf(roundabout))]).toEqual([expect.any(Function), null]);
  for (let seed = 1; seed <= 40; seed++) {
    const length = seed === 1 ? 30_000 : seed * 31;
    const bytes = randomBytes(length, seed * 7919).map((byte, i) => (i % (seed + 1) ? byte | (seed % 4 ? 0 : 128) : 0));
    expect(JSON.stringify(readTable(bytes, fields))).toBe(JSON.stringify(readTable(bytes, roundabout)));
  }
});

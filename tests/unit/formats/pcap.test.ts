import { expect, test } from 'vitest';
import { hex } from '../../support/read';
import { be, fuzz, join, le, open, zeros } from './files';

const pcap = (pack, magic, more = []) =>
  join(pack('u32 u16 u16 u32', magic, 2, 4, 0, 0, 65535, 1), [
    [pack('u32', 1_700_000_000, 1, 2, 60), more, hex('beef')],
    [pack('u32', 4_000_000_000, 999_999, 0, 0), more],
  ]);

test.each([
  ['little', le],
  ['big', be],
])('%s-endian, in microseconds and nanoseconds', (_, pack) => {
  expect(open(pcap(pack, 0xa1b2c3d4)).records).toMatchObject([
    { time: '2023-11-14T22:13:20.000001Z', captured: '2', length: '60', packet: 'beef' },
    { time: '2096-10-02T07:06:40.999999Z', captured: '0' },
  ]);
  expect(open(pcap(pack, 0xa1b23c4d)).records[0].time).toBe('2023-11-14T22:13:20.000000001Z');
  expect(open(pcap(pack, 0xa1b2cd34, [zeros(8)])).records[0].packet).toBe('beef');
});

test('a garbage length keeps the packets before it, with a note', () => {
  const { records, notes } = open(join(pcap(le, 0xa1b2c3d4), le('u32', 0, 0, -1, 0, 0)));
  expect(records).toHaveLength(2);
  expect(notes.join()).toMatch(/packet/);
});

test('a damaged header gives a table or a message', () => fuzz([pcap(le, 0xa1b2c3d4), pcap(be, 0xa1b23c4d)], 'a.pcap'));

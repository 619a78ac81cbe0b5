import { expect, test } from 'vitest';
import { endingOf } from '../../../src-main/decode/ending';
import { wholeDataset } from '../../support/read';
import { be, fuzz, join, layoutOf, le, open, tablesOf, zeros } from './files';

const padded = (bytes) => join(bytes, zeros(-join(bytes).length & 3));

function writer(numbers) {
  const block = (type, ...parts) =>
    join(numbers('u32', type, 12 + padded(parts).length), padded(parts), numbers('u32', 12 + padded(parts).length));
  const option = (code, value) => padded([numbers('u16', code, value.length), value]);
  return {
    block,
    option,
    section: block(0x0a0d0d0a, numbers('u32 u16 u16 i64', 0x1a2b3c4d, 1, 0, -1)),
    device: (...options) => block(1, numbers('u16 u16 u32', 1, 0, 65535), options),
    packet: (id, ticks, data, ...options) =>
      block(6, numbers('u32', id, ticks >> 32n, ticks & 0xffffffffn, data.length, 60), padded(data), options),
  };
}

const times = (bytes) => open(bytes).records.map(({ time }) => time);
const { block, option, section, device, packet } = writer(le);

test.each([le, be])("each packet has the exact time of its own interface's clock", (numbers) => {
  const { option, section, device, packet } = writer(numbers);
  const capture = join(
    [section, device(), packet(0, 1_700_000_000_000_001n, 'a'), device(option(2, 'eth0'), option(9, '\x09'))],
    [
      packet(1, 1_700_000_000_000_000_001n, 'bcdef', option(1, 'look')),
      device(option(9, '\x8a'), option(14, numbers('i64', 1_700_000_000))),
    ],
    [packet(2, 512n, ''), packet(3, 5n, '')],
  );
  expect(times(capture)).toEqual([
    ...['000001000', '000000001', '500000000'].map((digits) => `2023-11-14T22:13:20.${digits}Z`),
    null,
  ]);
  const { records, notes } = open(capture);
  expect(records[1]).toMatchObject({ interface: '1', captured: '5', length: '60', packet: '6263646566' });
  expect([JSON.parse(records[1].options)[0].text, notes]).toEqual(['look', []]);
  expect(tablesOf(capture).interfaces[1]).toMatch(/^1,Ethernet,65535,.*"eth0"/);
});

test('each section numbers its interfaces anew', () => {
  const capture = join(
    section,
    device(option(9, '\x03')),
    packet(0, 1500n, ''),
    section,
    device(),
    packet(0, 1500n, ''),
  );
  expect(times(capture)).toEqual(['1970-01-01T00:00:01.500000Z', '1970-01-01T00:00:00.001500Z']);
});

test('simple and obsolete packets are packets too, and other blocks keep their bytes', () => {
  const capture = join(
    section,
    device(),
    block(3, le('u32', 3), 'abc'),
    block(2, le('u16 u16 u32', 0, 0, 0, 7, 1, 1), 'z'),
    block(4, 'name'),
  );
  expect(open(capture).records).toMatchObject([
    { time: null, packet: '616263' },
    { time: '1970-01-01T00:00:00.000007Z', packet: '7a' },
  ]);
  expect(tablesOf(capture).other_blocks).toEqual(['name resolution,6e616d65']);
});

test('a capture that is cut off keeps its packets, and a layout stops at an interface that differs', () => {
  const capture = join(section, device(), packet(0, 1n, 'a'), packet(0, 2n, 'b'));
  expect(open(capture.subarray(0, -5))).toMatchObject({
    lines: { length: 1 },
    notes: [expect.stringContaining('31 bytes were skipped')],
  });
  const other = join(section, device(option(9, '\x09')), packet(0, 1n, 'a'));
  expect(endingOf(wholeDataset(other, layoutOf(capture))).verdict).toBe('fatal');
});

test('damaged files', () =>
  fuzz([join(section, device(option(9, '\x09')), packet(0, 1n, 'abc', option(1, 'x')))], 'a.pcapng', { runs: 60 }));

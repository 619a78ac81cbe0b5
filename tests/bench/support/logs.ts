/** Logs with kinds of message, samples in blocks, and channels one after the other. */
import { randomFrom, recordsFile } from './data';

const MODBUS_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? (byte >> 1) ^ 0xa001 : byte >> 1;
  return byte;
});

function modbusCrc(bytes: Buffer, from: number, to: number) {
  let crc = 0xffff;
  for (let at = from; at < to; at++) crc = (crc >> 8) ^ MODBUS_TABLE[(crc ^ bytes[at]) & 255];
  return crc;
}

/** A kind has three to six floats and two 16-bit integers, whichever kinds there are. */
const floatsOf = (kind: number) => 3 + (kind % 4);

export function kindsLayout(kinds: number) {
  const payloadOf = (kind: number) => [
    ...Array.from({ length: floatsOf(kind) }, (_, i) => [`f${i}`, 'f32']),
    ['level', 'i16'],
    ['status', 'u16'],
  ];
  return {
    invalid: 'resync',
    record: [
      ['sync', 'u16be', { check: 'sync == 0xAA55', hidden: true }],
      ['kind', 'u8', { hidden: true }],
      ['length', 'u8', { hidden: true }],
      ['ms', 'u32'],
      ...Array.from({ length: kinds }, (_, kind) => [
        `kind${kind}`,
        payloadOf(kind),
        { if: `kind == ${kind}`, size: 'length', table: true },
      ]),
      ['crc', 'u16', { check: "crc == crc('CRC-16/MODBUS', 2, $at)", hidden: true }],
    ],
  };
}

/** Half a million frames of 32 bytes on average, of kinds in random order. One in 10,000 is damaged. */
export function kindsFile(kinds: number) {
  const random = randomFrom(3);
  return recordsFile(`kinds-${kinds}.bin`, 500_000, (bytes, start, row) => {
    const kind = Math.floor(random() * kinds);
    let at = start + 8;
    bytes.set([0xaa, 0x55, kind, 4 * floatsOf(kind) + 4], start);
    bytes.writeUInt32LE(1_000_000 + row * 2, start + 4);
    for (let i = 0; i < floatsOf(kind); i++) at = bytes.writeFloatLE(random() * 200 - 100, at);
    at = bytes.writeUInt32LE(Math.floor(random() * 2 ** 32), at);
    at = bytes.writeUInt16LE(modbusCrc(bytes, start + 2, at) ^ Number(random() < 1e-4), at);
    return at - start;
  });
}

const AXES = ['ax', 'ay', 'az', 'gx', 'gy', 'gz'];

function fillSamples(bytes: Buffer, from: number, count: number, random: () => number) {
  for (let i = 0; i < count; i++) bytes.writeInt16LE(Math.floor(random() * 65536) - 32768, from + 2 * i);
}

/** Blocks of 512 bytes, as a logger writes them to a memory card, each with a time and up to 42 samples. */
export const BLOCKS = {
  name: 'samples in blocks',
  layout: {
    size: 512,
    record: [
      ['n', 'u32', { hidden: true }],
      ['ms', 'u32'],
      ['samples', AXES.map((axis) => [axis, 'i16']), { count: 'n', table: true }],
    ],
  },
  file() {
    const random = randomFrom(4);
    return recordsFile('blocks.bin', 20_000, (bytes, at, row) => {
      const count = random() < 0.9 ? 42 : Math.floor(random() * 42);
      bytes.writeUInt32LE(count, at);
      bytes.writeUInt32LE(1_000_000 + row * 42, at + 4);
      fillSamples(bytes, at + 8, count * AXES.length, random);
      return 512;
    });
  },
};

/** Blocks that hold 256 samples of one channel, then 256 of the next. */
export const PLANAR = {
  name: 'planar channels',
  layout: {
    size: 512 * AXES.length,
    record: [
      [
        'samples',
        AXES.map((axis, i) => [axis, 'i16', i === 0 ? {} : { from: `$offset + ${512 * i} + $index * 2` }]),
        { count: 256, table: true },
      ],
    ],
  },
  file() {
    const random = randomFrom(5);
    return recordsFile(
      'planar.bin',
      3000,
      (bytes, at) => (fillSamples(bytes, at, 256 * AXES.length, random), 512 * AXES.length),
    );
  },
};

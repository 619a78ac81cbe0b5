/** Kinds of file that are unlike the ticks. */
import { randomFrom, recordsFile } from './data';

export interface Workload {
  name: string;
  layout: unknown;
  /** Makes a sample of some megabytes. */
  file(): string;
}

/** Starts afresh for each file, so that its bytes do not depend on which benchmarks ran before. */
let random: () => number;
const below = (limit: number) => Math.floor(random() * limit);

function workload(name: string, count: number, layout: unknown, write: Parameters<typeof recordsFile>[2]): Workload {
  const file = () => {
    random = randomFrom(2);
    return recordsFile(`${name.replace(/\W+/g, '-')}.bin`, count, write);
  };
  return { name, layout, file };
}

/** Calls `write` for each of `count` neighbours, and gives their size. */
function each(count: number, size: number, at: number, write: (at: number) => void) {
  for (let i = 0; i < count; i++) write(at + i * size);
  return count * size;
}

const WORDS = 'pump valve north pressure checked by the night shift, reset "B" Zürich after a fault in line'.split(' ');
const words = (most: number) => Array.from({ length: 1 + below(most) }, () => WORDS[below(WORDS.length)]).join(' ');

function textWorkload(name: string, encoding: 'utf-8' | 'utf-16le') {
  const unit = encoding === 'utf-8' ? 1 : 2;
  const text = (field: string, length: number) => [field, `char[${length * unit}]`, { encoding }];
  const layout = [['id', 'u32'], text('user', 20), text('place', 32), text('message', 104)];
  return workload(name, 200_000, layout, (bytes, at, row) => {
    bytes.writeUInt32LE(row, at);
    bytes.write(words(2), at + 4, 20 * unit, encoding);
    bytes.write(words(4), at + 4 + 20 * unit, 32 * unit, encoding);
    bytes.write(words(20), at + 4 + 52 * unit, 104 * unit, encoding);
    return 4 + 156 * unit;
  });
}

function writeVarint(bytes: Buffer, at: number, value: number) {
  for (; value >= 128; value = Math.floor(value / 128)) bytes[at++] = 128 + (value % 128);
  bytes[at] = value;
  return at + 1;
}

export const PACKETS = workload(
  'variable-length packets',
  500_000,
  [
    ['time', 'u32'],
    ['port', 'u16be'],
    ['kind', 'u8'],
    ['length', 'u8'],
    ['payload', 'bytes[length]'],
  ],
  (bytes, at, row) => {
    bytes.writeUInt32LE(1_700_000_000 + row, at);
    bytes.writeUInt16BE(below(65536), at + 4);
    bytes[at + 6] = below(8);
    bytes[at + 7] = below(33);
    return 8 + each(bytes[at + 7], 1, at + 8, (at) => (bytes[at] = below(256)));
  },
);

export const VARINTS = workload(
  'varints',
  500_000,
  ['time', 'id', 'size'].map((name) => [name, 'uleb128']),
  (bytes, at, row) =>
    [1_700_000_000_000 + row * 7, below(2 ** 24), below(2 ** below(20))].reduce(
      (end, value) => writeVarint(bytes, end, value),
      at,
    ) - at,
);

export const STRINGS = workload(
  'NUL-terminated text',
  500_000,
  [
    ['time', 'u32'],
    ['message', 'cstring'],
  ],
  (bytes, at, row) => {
    bytes.writeUInt32LE(1_700_000_000 + row, at);
    return 5 + bytes.write(words(8), at + 4);
  },
);

export const WORKLOADS = [
  workload('big-endian 16-bit samples', 500_000, [['channel', 'i16be[8]']], (bytes, at) =>
    each(8, 2, at, (at) => bytes.writeInt16BE(below(2 ** 15) - below(2 ** 15), at)),
  ),
  workload(
    'times, enums, flags and scaled integers',
    300_000,
    [
      ['time', 'u64', { time: 'unix-ns' }],
      ['state', 'u8', { enum: { 0: 'IDLE', 1: 'RUNNING', 2: 'STOPPING', 3: 'FAULT' } }],
      ['status', 'u8', { flags: { 1: 'READY', 2: 'ARMED', 4: 'HOT', 8: 'LOW_BATTERY' } }],
      ['temperature', 'i16', { scale: 0.01 }],
      ['volts', 'u32', { scale: 0.0001 }],
    ],
    (bytes, at, row) => {
      bytes.writeBigUInt64LE(1_700_000_000_000_000_000n + BigInt(row * 1e7 + below(1e7)), at);
      bytes[at + 8] = below(4);
      bytes[at + 9] = below(32);
      bytes.writeInt16LE(below(12_000) - 2000, at + 10);
      bytes.writeUInt32LE(below(2_400_000), at + 12);
      return 16;
    },
  ),
  textWorkload('text-heavy records', 'utf-8'),
  workload(
    '1,000 columns',
    3000,
    [
      ['level', 'f32[500]'],
      ['count', 'u16[500]'],
    ],
    (bytes, at) =>
      each(500, 4, at, (at) => bytes.writeFloatLE(random() * 100, at)) +
      each(500, 2, at + 2000, (at) => bytes.writeUInt16LE(below(65536), at)),
  ),
  PACKETS,
  textWorkload('UTF-16 text', 'utf-16le'),
  STRINGS,
  VARINTS,
  workload(
    'variable arrays',
    200_000,
    [
      ['n', 'u8'],
      ['samples', 'i16[n]'],
      ['levels', 'f32[n]'],
    ],
    (bytes, at) => {
      const n = (bytes[at] = below(17));
      each(n, 2, at + 1, (at) => bytes.writeInt16LE(below(65536) - 32768, at));
      return 1 + 2 * n + each(n, 4, at + 1 + 2 * n, (at) => bytes.writeFloatLE(random() * 100, at));
    },
  ),
  workload(
    'calc columns',
    500_000,
    [
      ['seconds', 'u32'],
      ['micros', 'u32'],
      ['raw', 'u16'],
      ['time', 'calc', { value: 'seconds * 1000000 + micros', time: 'unix-us' }],
      ['volts', 'calc', { value: 'raw * 3.3 / 4095' }],
    ],
    (bytes, at, row) => {
      bytes.writeUInt32LE(1_700_000_000 + (row >> 6), at);
      bytes.writeUInt32LE(below(1e6), at + 4);
      bytes.writeUInt16LE(below(4096), at + 8);
      return 10;
    },
  ),
  workload(
    'mainframe records',
    500_000,
    [
      ['account', 'zoned[10]'],
      ['name', 'char[20]', { encoding: 'cp037', trim: true }],
      ['balance', 'packed[6]', { scale: 0.01 }],
    ],
    (bytes, at) => {
      each(10, 1, at, (at) => (bytes[at] = 0xf0 + below(10)));
      bytes.fill(0x40, at + 10, at + 30);
      each(5 + below(16), 1, at + 10, (at) => (bytes[at] = 0xc1 + below(9)));
      each(4, 1, at + 31, (at) => (bytes[at] = 16 * below(10) + below(10)));
      bytes[at + 35] = 16 * below(10) + 12 + below(2);
      return 36;
    },
  ),
];

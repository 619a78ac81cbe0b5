/** Writes a serial capture of several kinds of message, damages it, and says what a reader should make of it. */
import { crc32 } from 'node:zlib';
import type { Random } from './random';

export const LOG_LAYOUT = {
  invalid: 'resync',
  record: [
    ['sync', 'u16be', { check: 'sync == 0xAA55', hidden: true }],
    ['kind', 'u8', { hidden: true }],
    ['length', 'u16', { hidden: true }],
    ['ms', 'u32'],
    ['step', 'calc', { value: 'ms - previous(ms)' }],
    [
      'imu',
      [
        ['ax', 'i16'],
        ['ay', 'i16'],
      ],
      { if: 'kind == 1', size: 'length', table: true },
    ],
    ['log', [['text', 'char[*]']], { if: 'kind == 2', size: 'length', table: true }],
    [
      'block',
      [
        [
          'samples',
          [
            ['n', 'calc', { value: '$index' }],
            ['v', 'u16'],
          ],
          { count: '*', table: true },
        ],
      ],
      { if: 'kind == 3', size: 'length' },
    ],
    ['other', 'bytes[length]', { if: 'kind > 3' }],
    ['crc', 'u32', { check: "crc == crc('crc-32', 2, $at)", hidden: true }],
  ],
};

function frameOf(kind: number, ms: number, payload: Buffer) {
  const frame = Buffer.concat([Buffer.from([0xaa, 0x55, kind, 0, 0, 0, 0, 0, 0]), payload, Buffer.alloc(4)]);
  frame.writeUInt16LE(payload.length, 3);
  frame.writeUInt32LE(ms, 5);
  frame.writeUInt32LE(crc32(frame.subarray(2, -4)), frame.length - 4);
  return frame;
}

/** A payload, and the cells after `ms` and `step` of each row that it gives a table. */
function message(random: Random) {
  const kind = random.pick([1, 1, 1, 1, 2, 3, 9]);
  if (kind === 1) {
    // Some values are the sync word itself.
    const payload = random.chance(0.1) ? Buffer.from('aa55aa55', 'hex') : random.bytes(4);
    return { kind, payload, table: 'imu', rows: [[payload.readInt16LE(0), payload.readInt16LE(2)]] };
  }
  if (kind === 2) {
    const text = 'pump on, valve shut'.slice(0, random.int(1, 19));
    return { kind, payload: Buffer.from(text), table: 'log', rows: [[text]] };
  }
  const payload = random.bytes(2 * random.int(kind === 3 ? 0 : 1, random.chance(0.002) ? 12_000 : 12));
  const rows = Array.from({ length: kind === 3 ? payload.length / 2 : 0 }, (_, i) => [i, payload.readUInt16LE(2 * i)]);
  return { kind, payload, table: 'samples', rows };
}

/** The checksum stays, or goes whole, so that the bytes after a frame cannot mend it by chance. */
function damaged(random: Random, frame: Buffer) {
  const at = random.int(1, frame.length - 5);
  const [before, after] = [frame.subarray(0, at), frame.subarray(at)];
  return random.pick([
    () => Buffer.concat([before, after.subarray(1)]),
    () => Buffer.concat([before, Buffer.of(after[0] ^ random.int(1, 255)), after.subarray(1)]),
    () =>
      Buffer.concat([
        frame.subarray(0, Math.max(2, at)),
        Buffer.of(frame[Math.max(2, at)] ^ 1),
        frame.subarray(Math.max(2, at)),
      ]),
    () => before,
    () => Buffer.concat([Buffer.from('aa5501', 'hex'), random.bytes(random.int(0, 30))]),
    () => Buffer.concat([Buffer.of(0), random.bytes(random.int(1, 200))]),
  ])();
}

/** `start` is the offset at which the bytes will lie. `noise` gives the length of a stretch of it before a frame. */
export function damagedLog(
  random: Random,
  count: number,
  { start = 0, damageRate = 0.05, noise = (_frame) => 0 } = {},
) {
  const tables = { imu: [], log: [], samples: [], records: [], skipped: [] };
  const pieces = [];
  let [offset, lastMs] = [start, null];
  const add = (bytes, isIntact) => {
    const gap = tables.skipped.at(-1);
    if (!isIntact && gap && gap[0] + gap[1] === offset) gap[1] += bytes.length;
    else if (!isIntact) tables.skipped.push([offset, bytes.length]);
    pieces.push(bytes);
    offset += bytes.length;
  };
  for (let i = 0; i < count; i++) {
    if (noise(i) > 0) add(random.bytes(noise(i)), false);
    const { kind, payload, table, rows } = message(random);
    const ms = i * 10 + random.int(0, 9);
    const frame = frameOf(kind, ms, payload);
    const isIntact = !random.chance(damageRate);
    add(isIntact ? frame : damaged(random, frame), isIntact);
    if (!isIntact) continue;
    const carried = [ms, lastMs === null ? null : ms - lastMs];
    tables.records.push([...carried, kind > 3 ? payload.toString('hex') : null]);
    for (const row of rows) tables[table].push([...carried, ...row]);
    lastMs = ms;
  }
  const asText = (rows) => rows.map((row) => row.map((cell) => (cell === null ? null : String(cell))));
  return {
    bytes: Buffer.concat(pieces),
    tables: Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, asText(rows)])),
  };
}

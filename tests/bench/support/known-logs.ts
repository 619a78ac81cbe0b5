/** Logs of about 300 MB in the formats that open with no layout. The caller removes them. */
import { randomFrom, recordsFile, repeated } from './data';

export interface KnownLog {
  path: string;
  /** One of its tables, and how many rows that must have. */
  table: string;
  rows: number;
}

const random = randomFrom(1);
const SATELLITES = 24;

/** Writes a frame whose payload is noise, but for the byte that counts its blocks. Gives the frame's size. */
function ubx(message: number, length: number, count?: { at: number; value: number }) {
  return (bytes: Buffer, at: number) => {
    bytes.writeUInt32BE(0xb5620000 + message, at);
    bytes.writeUInt16LE(length, at + 4);
    const end = at + 6 + length;
    for (let i = at + 6; i < end; i++) bytes[i] = random() * 256;
    if (count) bytes[at + 6 + count.at] = count.value;
    for (let i = at + 2; i < end; i++) {
      bytes[end] += bytes[i];
      bytes[end + 1] += bytes[end];
    }
    return length + 8;
  };
}

function nmea(text: string) {
  const checksum = Buffer.from(text).reduce((sum, byte) => sum ^ byte);
  return (bytes: Buffer, at: number) => bytes.write(`$${text}*${checksum.toString(16).padStart(2, '0')}\r\n`, at);
}

/** What a receiver that logs raw measurements sends for one solution. */
const EPOCH = [
  ubx(0x0107, 92),
  ubx(0x0103, 16),
  ubx(0x0104, 18),
  ubx(0x0135, 8 + 12 * SATELLITES, { at: 5, value: SATELLITES }),
  ubx(0x0215, 16 + 32 * SATELLITES, { at: 11, value: SATELLITES }),
  ubx(0x0213, 48, { at: 4, value: 10 }),
  ubx(0x0213, 48, { at: 4, value: 10 }),
  ubx(0x0a09, 60),
  nmea('GNGGA,092725.00,4717.11399,N,00833.91590,E,1,08,1.01,499.6,M,48.0,M,,'),
];

export function ubxLog(): KnownLog {
  const epochs = 10_000;
  const part = recordsFile('log.ubx', epochs * EPOCH.length, (bytes, at, row) => EPOCH[row % EPOCH.length](bytes, at));
  return { path: repeated(part, 20), table: 'NAV-PVT', rows: epochs * 20 };
}

/** A flight log has a time and this many floats in each kind of message. The kinds take turns. */
const FLOATS = Array.from({ length: 40 }, (_, kind) => 2 + (kind % 11));
const labelsOf = (kind: number) => Array.from({ length: FLOATS[kind] }, (_, i) => `v${i}`);

/** `start` is followed by the messages, whose values come after the bytes that `head` gives. */
function flightLog(name: string, start: Buffer, rounds: number, head: (kind: number, size: number) => Buffer): string {
  const heads = FLOATS.map((floats, kind) => head(kind, 8 + 4 * floats));
  return recordsFile(name, 1 + rounds * FLOATS.length, (bytes, at, row) => {
    if (row === 0) return start.copy(bytes, at);
    const kind = (row - 1) % FLOATS.length;
    let end = at + heads[kind].copy(bytes, at);
    end = bytes.writeUInt32LE(row * 100, end) + 4;
    for (let i = 0; i < FLOATS[kind]; i++) end = bytes.writeFloatLE(random(), end);
    return end - at;
  });
}

export function dataflashLog(): KnownLog {
  const fmt = (type: number, length: number, name: string, letters: string, labels: string) =>
    Buffer.concat([
      Buffer.of(0xa3, 0x95, 128, type, length),
      Buffer.from(name.padEnd(4, '\0') + letters.padEnd(16, '\0') + labels.padEnd(64, '\0')),
    ]);
  const start = Buffer.concat([
    fmt(128, 89, 'FMT', 'BBnNZ', 'Type,Length,Name,Format,Columns'),
    ...FLOATS.map((floats, kind) =>
      fmt(kind, 11 + 4 * floats, `M${kind}`, `Q${'f'.repeat(floats)}`, `TimeUS,${labelsOf(kind)}`),
    ),
  ]);
  const rows = 200_000;
  return { path: flightLog('flight.bin', start, rows, (kind) => Buffer.of(0xa3, 0x95, kind)), table: 'M0', rows };
}

export function ulogLog(): KnownLog {
  const message = (type: string, body: string) =>
    Buffer.concat([Buffer.of(body.length % 256, body.length >> 8), Buffer.from(type + body, 'latin1')]);
  const fieldsOf = (kind: number) => labelsOf(kind).map((label) => `float ${label};`);
  const start = Buffer.concat([
    Buffer.from('ULog\x01\x12\x35\x01'.padEnd(16, '\0'), 'latin1'),
    message('B', '\0'.repeat(40)),
    ...FLOATS.map((_, kind) => message('F', `topic${kind}:uint64_t timestamp;${fieldsOf(kind).join('')}`)),
    ...FLOATS.map((_, kind) => message('A', `\0${String.fromCharCode(kind)}\0topic${kind}`)),
  ]);
  const rows = 190_000;
  const head = (kind: number, size: number) => Buffer.of(size + 2, 0, 'D'.charCodeAt(0), kind, 0);
  return { path: flightLog('flight.ulg', start, rows, head), table: 'topic0_0', rows };
}

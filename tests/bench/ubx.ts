/** Indexing a 300 MB u-blox log, with every checksum tested, on one thread and beside only reading the file. */
import { rmSync } from 'node:fs';
import { recognise } from '../../src-main/formats/recognise';
import { FileSource } from '../../src-main/source/file';
import { randomFrom, recordsFile, repeated } from './support/data';
import { indexAll, readAll } from './support/indexing';
import { duration, figure, report } from './support/report';
import { medians, secondsOf } from './support/timing';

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
const EPOCHS = 10_000;
const TIMES = 20;

const part = recordsFile('log.ubx', EPOCHS * EPOCH.length, (bytes, at, row) => EPOCH[row % EPOCH.length](bytes, at));
const path = repeated(part, TIMES);
const source = FileSource.open(path);
const open = async () => (await recognise(source, 'log'))!.layout;
const layout = await open();
const index = async () => {
  const dataset = await indexAll(source, layout);
  if (dataset.table('NAV-PVT').count !== EPOCHS * TIMES || dataset.table('skipped').count > 0) {
    throw new Error('The log was not read whole.');
  }
};
const seconds = await medians(3, {
  index: () => secondsOf(index),
  read: () => secondsOf(() => readAll(path)),
  open: () => secondsOf(open),
});
source.close();
rmSync(path);
report({
  what: `Indexing a u-blox log of ${figure(source.size / 1e6)} MB`,
  value: source.size / seconds.index / 1e6,
  unit: 'MB/s',
  atLeast: 300,
  measured: `${figure(seconds.index / seconds.read)}× the time of reading the file; recognised in ${duration(seconds.open)}`,
});

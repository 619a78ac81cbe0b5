/** The benchmarks' files. They are seeded, shared by the benchmarks of one run, and removed after it. */
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/setup/shell.mjs';

export const CLI = join(root, 'out/main/cli.cjs');
export const WORKER = join(root, 'out/main/worker.cjs');

export const scratchPath = (name: string) => join(process.env.BYTEGRID_BENCH_FOLDER!, name);

/**
 * Doubles from 0 up to 1 with all 53 bits random, from two steps of a 32-bit counter and mixer. It is not the tests'
 * generator, because the published figures are of the files that this one gives.
 */
export function randomFrom(seed: number) {
  const word = () => {
    let bits = (seed = (seed + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (bits ^ (bits >>> 15)) >>> 0;
  };
  return () => (word() * 2 ** 21 + (word() >>> 11)) / 2 ** 53;
}

const CHUNK = 2 ** 20;

/** `write` puts a record of at most 64 KB into zeroed bytes, and gives its size. */
export function recordsFile(name: string, count: number, write: (bytes: Buffer, at: number, row: number) => number) {
  const path = scratchPath(name);
  if (existsSync(path)) return path;
  const fd = openSync(path, 'w');
  const bytes = Buffer.alloc(CHUNK + 2 ** 16);
  for (let row = 0; row < count; bytes.fill(0)) {
    let at = 0;
    while (row < count && at < CHUNK) at += write(bytes, at, row++);
    writeSync(fd, bytes, 0, at);
  }
  fsyncSync(fd); // Or the system would write it out during a measurement.
  closeSync(fd);
  return path;
}

/** A file that is another several times over. The caller removes it. */
export function repeated(path: string, times: number) {
  const [bytes, fd] = [readFileSync(path), openSync(`${path}.repeated`, 'w')];
  for (let done = 0; done < times; done++) writeFileSync(fd, bytes);
  fsyncSync(fd);
  closeSync(fd);
  return `${path}.repeated`;
}

export const TICKS = 10_000_000;

export const TICKS_LAYOUT = [
  ['time_ns', 'u64'],
  ['price', 'f64'],
  ['id', 'u32'],
  ['size', 'f32'],
  ['symbol', 'char[6]'],
  ['side', 'u8'],
  ['flags', 'u8'],
];

/** The same record for Python: `np.dtype(${TICKS_DTYPE})`. */
export const TICKS_DTYPE =
  '[("time_ns","<u8"),("price","<f8"),("id","<u4"),("size","<f4"),("symbol","S6"),("side","u1"),("flags","u1")]';

/** 32-byte market ticks, whose floats have all their digits. */
export function ticksFile(count = TICKS) {
  const random = randomFrom(1);
  const symbols = ['AAPL', 'MSFT', 'GOOGL', 'T', 'BRK.B', 'NVDA'].map((symbol) => Buffer.from(symbol));
  let time = 1_700_000_000_000_000_000n;
  return recordsFile(`ticks-${count}.bin`, count, (bytes, at, row) => {
    bytes.writeBigUInt64LE((time += BigInt(1 + Math.floor(random() * 999_999))), at);
    bytes.writeDoubleLE(random() * 1000, at + 8);
    bytes.writeUInt32LE(row, at + 16);
    bytes.writeFloatLE(random() * 100, at + 20);
    bytes.set(symbols[Math.floor(random() * symbols.length)], at + 24);
    bytes[at + 30] = random() * 2;
    bytes[at + 31] = random() * 256;
    return 32;
  });
}

/** Packed streams from independent writers, and the way to unpack them. */
import { execFileSync, spawnSync } from 'node:child_process';
import { onTestFinished } from 'vitest';
import type { PackingKind } from '../../../src-main/source/packed/signatures';
import { PackedInput } from '../../../src-main/source/packed/input';
import { readBytes } from '../../../src-main/source/source';
import { Unpacking } from '../../../src-main/source/unpacking';
import { program } from '../../support/needs';

const works = (name: string) => spawnSync(name, ['--version']).status === 0;
export const XZ = program('xz-utils', works('xz'));
export const ZSTD = program('zstd', works('zstd'));
export const OBJCOPY = program('binutils', works('objcopy'));

export const packWith = (command: string, bytes: Uint8Array) => {
  const [name, ...args] = command.split(' ');
  return execFileSync(name, [...args, '-c'], { input: bytes, maxBuffer: 2 ** 30 });
};

/** Records with a counter, a slow reading, noise and a name, which give a compressor literals and matches of all kinds. */
export function logBytes(count: number) {
  const bytes = Buffer.alloc(count * 16);
  for (let i = 0, noise = 1; i < count; i++) {
    noise = (Math.imul(noise, 1103515245) + 12345) >>> 0;
    bytes.writeUInt32LE(i, i * 16);
    bytes.writeInt32LE(Math.round(1000 * Math.sin(i / 500)), i * 16 + 4);
    bytes.writeUInt16LE(noise >>> 20, i * 16 + 8);
    bytes.write(['idle', 'run', 'fault!'][(noise >>> 12) % 3], i * 16 + 10);
  }
  return bytes;
}

/** Starts on bytes that arrive `step` at a time, as from a pipe. */
export function startUnpacking(kind: PackingKind | null, packed: Uint8Array | string, step = 2 ** 18) {
  const bytes = typeof packed === 'string' ? Buffer.from(packed) : packed;
  const count = Math.ceil(bytes.length / step);
  const chunks = Array.from({ length: count }, (_, i) => bytes.subarray(i * step, (i + 1) * step));
  const job = new Unpacking({ name: 'log', input: new PackedInput(chunks.values(), bytes.length), origin: null }, kind);
  onTestFinished(() => job.close());
  return job;
}

export async function unpack(...args: Parameters<typeof startUnpacking>) {
  const job = startUnpacking(...args);
  try {
    await job.reach(Infinity);
    const source = job.snapshot();
    const bytes = Buffer.from(readBytes(source, 0, source.size));
    source.close();
    return { bytes, flaw: source.flaw };
  } finally {
    job.close();
  }
}

/** Builds files as their specifications lay them out, and reads them as the app does. */
import { expect } from 'vitest';
import { endingOf } from '../../../src-main/decode/ending';
import { loadRecogniser } from '../../../src-main/formats/recognise';
import { BytegridError } from '../../../src-main/layout/errors';
import { memorySource } from '../../../src-main/source/source';
import { fuzzRuns, seeded } from '../../support/random';
import { readSlice, readTable, wholeTable } from '../../support/read';

export const recognise = await loadRecogniser();

/** Text stands for its bytes, one a character. */
export const join = (...parts) =>
  Buffer.concat(parts.flat(Infinity).map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));

export const zeros = (length) => Buffer.alloc(length);

/** `le('u16 f32', 1, 2.5)`. The last type serves for the rest of the values. */
export function le(types, ...values) {
  return join(stored(types, values));
}

export function be(types, ...values) {
  return join(stored(types, values).map((bytes) => bytes.reverse()));
}

function stored(types, values) {
  return values.map((value, i) => {
    const type = types.split(' ')[i] ?? types.split(' ').at(-1);
    const bytes = Buffer.alloc(8);
    if (type === 'f32') bytes.writeFloatLE(value);
    else if (type === 'f64') bytes.writeDoubleLE(value);
    else bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
    return bytes.subarray(0, type.slice(1) / 8);
  });
}

/** Zeros, with parts at their offsets. */
export function placed(length, parts) {
  const bytes = zeros(length);
  for (const [at, part] of Object.entries(parts)) join(part).copy(bytes, Number(at));
  return bytes;
}

export const layoutOf = (bytes, name = 'file') => recognise(memorySource(bytes), name)?.layout ?? null;

/** `records` are the rows as objects, and `lines` the rows with commas. */
export function open(bytes, name = 'file', options = {}) {
  const layout = layoutOf(bytes, name);
  expect(layout, 'a known format').not.toBeNull();
  const { names, rows, notes } = readTable(bytes, layout, options);
  const records = rows.map((row) => Object.fromEntries(row.map((cell, i) => [names[i], cell])));
  return { layout, names, notes, records, lines: rows.map((row) => row.join()) };
}

/** Whatever `layoutsOf` makes of a damaged copy of each file must read, or fail with one of our own errors. */
export function fuzz(files, name, { runs = 30, layoutsOf = (source) => [recognise(source, name)?.layout] } = {}) {
  for (let seed = 0; seed < fuzzRuns(runs); seed++) {
    const random = seeded(seed);
    const bytes = mutate(random, random.pick(files));
    try {
      for (const layout of layoutsOf(strictSource(bytes)).filter(Boolean)) {
        const table = wholeTable(strictSource(bytes), layout);
        readSlice(table, { first: 0, count: Math.min(table.count, 20) });
        endingOf(table.dataset);
      }
    } catch (error) {
      if (!(error instanceof BytegridError) || error.kind === 'internal')
        throw new Error(`Seed ${seed}`, { cause: error });
      // The user wrote no layout, so a fault in one is ours, unless the file asks for more than a limit allows.
      if (error.kind === 'layout') expect(error.message, `seed ${seed}`).toMatch(/the limit is/);
    }
  }
}

/** Refuses reads outside the file, as a real file does. */
function strictSource(bytes) {
  const source = memorySource(bytes);
  const read = (offset, target) => {
    if (!Number.isInteger(offset) || offset < 0 || offset + target.length > bytes.length) {
      throw new RangeError(`A read of ${target.length} bytes at ${offset}`);
    }
    source.read(offset, target);
  };
  return { ...source, read };
}

const NUMERALS = ['0', '-1', '1', '65536', '4294967296', '999999999999', '9'.repeat(30), '1e9', ''];

function mutate(random, file) {
  let bytes = Buffer.from(file);
  // Long runs of one byte are mostly padding, where damage shows little.
  const places = [...file.keys()].filter((at) => at < 64 || file[at] !== file[at - 1] || file[at] !== file[at + 3]);
  for (let left = random.int(1, 4); left > 0; left--) {
    const at = Math.min(bytes.length, random.chance(0.8) ? random.pick(places) : random.int(0, file.length));
    const bits = random.pick([8, 8, 16, 32, 64]);
    const overwrite = () => random.pick([le, be])(`u${bits}`, random.edgyBits(bits)).copy(bytes, at);
    const renumber = () => {
      const rest = bytes
        .toString('latin1', at)
        .replace(/\d+/, (digits) => random.pick(NUMERALS).padStart(digits.length));
      bytes = join(bytes.subarray(0, at), rest);
    };
    const nudge = () => (bytes[at] += random.int(-3, 3));
    random.pick([overwrite, overwrite, overwrite, nudge, nudge, renumber, () => (bytes = bytes.subarray(0, at))])();
  }
  return bytes;
}

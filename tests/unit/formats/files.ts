/** Builds files as their specifications lay them out, and reads them as the app does. */
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { endingOf } from '../../../src-main/decode/ending';
import { loadRecogniser } from '../../../src-main/formats/recognise';
import { BytegridError } from '../../../src-main/messages/errors';
import { FileSource } from '../../../src-main/source/file';
import { memorySource } from '../../../src-main/source/source';
import { fuzzRuns, seeded } from '../../support/random';
import { readSlice, readTable, wholeDataset } from '../../support/read';
import { scratchFolder } from '../../support/scratch';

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

/** A real file, which is closed when the test ends. */
export function atPath(path) {
  const source = FileSource.open(path);
  onTestFinished(() => source.close());
  return source;
}

/** Writes files side by side, by their names, and opens the first. */
export function onDisk(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(resolve(folder, name), join(content));
  return atPath(resolve(folder, Object.keys(files)[0]));
}

const sourceOf = (input) => (input instanceof Uint8Array ? memorySource(input) : input);

/** Reads the main table of bytes or a source, or `options.table`. `records` are its rows as objects, and `lines` with commas. */
export function open(input, name = 'file', options = {}) {
  const known = recognise(sourceOf(input), name, options);
  expect(known, 'a known format').not.toBeNull();
  const { names, rows, notes } = readTable(input, known.layout, options);
  const records = rows.map((row) => Object.fromEntries(row.map((cell, i) => [names[i], cell])));
  const lines = rows.map((row) => row.join());
  return { layout: known.layout, names, notes: [...known.notes, ...notes], records, lines };
}

/** The lines of every table that has rows, by its name. */
export function tablesOf(input) {
  const { tables } = wholeDataset(input, recognise(sourceOf(input), 'file').layout);
  const linesOf = (table) => readSlice(table, { first: 0, count: table.count }).rows.map((row) => row.join());
  return Object.fromEntries(tables.filter(({ count }) => count > 0).map((table) => [table.name, linesOf(table)]));
}

/** Whatever `layoutsOf` makes of a damaged copy of each file must read, or fail with one of our own errors. */
export function fuzz(files, name, { runs = 30, layoutsOf = (source) => [recognise(source, name)?.layout] } = {}) {
  for (let seed = 0; seed < fuzzRuns(runs); seed++) {
    const random = seeded(seed);
    const bytes = mutate(random, random.pick(files));
    try {
      for (const layout of layoutsOf(strictSource(bytes)).filter(Boolean)) {
        const dataset = wholeDataset(strictSource(bytes), layout);
        for (const table of dataset.tables) readSlice(table, { first: 0, count: Math.min(table.count, 20) });
        endingOf(dataset);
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

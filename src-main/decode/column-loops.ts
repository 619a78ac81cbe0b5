/** The tight loops that read one binary number from each record. Each type has its own, so that it compiles well. */
import type { ScalarNode } from '../layout/plan';
import { bitRangeOf, integerReader, numberReader, wordShift } from './binary-numbers';
import type { Int64Vector } from './vector';

/** Reads the value at `starts[i] + offset` into each place of `out`. */
export type Loop<Out> = (view: DataView, starts: Int32Array, offset: number, out: Out) => void;

export function numberLoop(node: ScalarNode): Loop<Float64Array> {
  const { base, little } = node;
  if (base.kind === 'bool') return readBools;
  if (node.wordsReversed) return readerLoop(node);
  if (base.ieee && base.size === 4)
    return (view, starts, offset, out) => readFloat32s(view, starts, offset, out, little);
  if (base.ieee && base.size === 8)
    return (view, starts, offset, out) => readFloat64s(view, starts, offset, out, little);
  const range = bitRangeOf(node);
  if (base.kind === 'integer' && range.size <= 4) {
    const part = { skip: range.skip, little, up: wordShift(range, little), down: 32 - range.width };
    const read = base.signed ? readSigned : readUnsigned;
    return (view, starts, offset, out) => read(view, starts, offset, out, part);
  }
  return readerLoop(node);
}

/** The loop for any number, which calls its reader for each value. */
function readerLoop(node: ScalarNode): Loop<Float64Array> {
  const read = numberReader(node);
  return (view, starts, offset, out) => {
    for (let i = 0; i < out.length; i++) out[i] = read(view, starts[i] + offset) as number;
  };
}

export function int64Loop(node: ScalarNode): Loop<Int64Vector> {
  if (node.minBytes === 8 && !node.bits && !node.wordsReversed) {
    return (view, starts, offset, out) => readWords(view, starts, offset, out.words, node.little);
  }
  const read = integerReader(node);
  return (view, starts, offset, { values }) => {
    for (let i = 0; i < values.length; i++) values[i] = BigInt(read(view, starts[i] + offset));
  };
}

// These first copy their arguments into locals of known type, which saves the compiled loop a check for each value.

function readBools(view: DataView, starts: Int32Array, offset: number, out: Float64Array): void {
  for (let i = 0, count = out.length, by = offset | 0; i < count; i++) {
    out[i] = Math.min(1, view.getUint8((starts[i] + by) | 0));
  }
}

function readFloat32s(view: DataView, starts: Int32Array, offset: number, out: Float64Array, little: boolean): void {
  for (let i = 0, count = out.length, by = offset | 0, order = little === true; i < count; i++) {
    out[i] = view.getFloat32((starts[i] + by) | 0, order);
  }
}

const readFloat64s: typeof readFloat32s = (view, starts, offset, out, little) => {
  for (let i = 0, count = out.length, by = offset | 0, order = little === true; i < count; i++) {
    out[i] = view.getFloat64((starts[i] + by) | 0, order);
  }
};

/** The value is what is left of a word after a shift `up` and then `down`. */
interface WordPart {
  skip: number;
  little: boolean;
  up: number;
  down: number;
}

function readSigned(view: DataView, starts: Int32Array, offset: number, out: Float64Array, part: WordPart): void {
  const by = (offset + part.skip) | 0;
  for (
    let i = 0, count = out.length, order = part.little === true, up = part.up | 0, down = part.down | 0;
    i < count;
    i++
  ) {
    out[i] = (view.getInt32((starts[i] + by) | 0, order) << up) >> down;
  }
}

const readUnsigned: typeof readSigned = (view, starts, offset, out, part) => {
  const by = (offset + part.skip) | 0;
  for (
    let i = 0, count = out.length, order = part.little === true, up = part.up | 0, down = part.down | 0;
    i < count;
    i++
  ) {
    out[i] = (view.getInt32((starts[i] + by) | 0, order) << up) >>> down;
  }
};

function readWords(view: DataView, starts: Int32Array, offset: number, words: Uint32Array, little: boolean): void {
  const low = (little ? offset : offset + 4) | 0;
  const high = (little ? offset + 4 : offset) | 0;
  for (let i = 0, count = words.length >> 1, order = little === true; i < count; i++) {
    words[2 * i] = view.getInt32((starts[i] + low) | 0, order);
    words[2 * i + 1] = view.getInt32((starts[i] + high) | 0, order);
  }
}

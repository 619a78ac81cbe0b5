/** Guesses the fields within frames, by giving the same part of many frames to the guesser of fixed records. */
import { field } from '../../../layout/fields';
import type { Descriptor, Endian, Field } from '../../../layout/format';
import { memorySource } from '../../../source/source';
import { isPrintable } from '../letters';
import { nameFields } from '../naming';
import { cutRecord, type Cut } from '../record';
import { Rows } from '../rows';
import { constantOf, fieldsIn, packed, runsOf, smallestOf, spread, valueAt, type Frame } from './frames';

/** Cutting this many bytes into fields takes about half a second. */
const BUDGET = 2 ** 18;
const FEWEST_ROWS = 4;
const MOST_ROWS = 400;
const CLOCKS = ['counter', 'time', 'rising'];

/** Fields that wait for the layout's byte order, on which all parts of a frame have a say. */
export type Pending = (endian: Endian) => Descriptor;

export class PayloadGuesser {
  #budget = BUDGET;
  /** The bits that big-endian fields have saved so far, over little-endian ones. */
  #bigSaves = 0;

  /** The budget is shared among about `parts` parts. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly parts: number,
  ) {}

  /** `lean` is in bits, and favours big-endian when it is positive. */
  endian(lean: number): Endian {
    return this.#bigSaves + lean > 0 ? 'big' : 'little';
  }

  /** The fields from `from` up to `to` of each frame. They are named for their offsets in it. */
  fixed(frames: Frame[], from: number, to: number): Pending {
    const size = to - from;
    if (size <= 0) return () => [];
    const cuts = this.#cut(frames, from, to);
    if (cuts.length === 0) return () => [[`bytes_${from}`, `bytes[${size}]`]];
    const bitsIn = (endian: Endian): number => (cuts.find((cut) => cut.endian === endian) ?? cuts[0]).bits;
    this.#bigSaves += (bitsIn('little') - bitsIn('big')) * Math.min(1, frames.length / 100);
    const used = new Uint8Array(size);
    for (const { at } of frames) for (let i = 0; i < size; i++) used[i] |= this.bytes[at + from + i];
    return (endian) => {
      const cut = cuts.find((each) => each.endian === endian) ?? cuts[0];
      const suffix = cut.endian === endian ? '' : 'le';
      const readings = cut.readings.map((each) => ({ ...each, type: each.type.replace(/^[uif]\d\d$/, `$&${suffix}`) }));
      return nameFields(readings, used, from);
    };
  }

  /** Where the counters and clocks that start at `from` end. Those that run through all kinds belong to the header. */
  clocksEnd(frames: Frame[], from: number, to: number): number {
    let end = from;
    for (const { role, size } of this.#cut(frames, from, to)[0]?.readings ?? []) {
      if (!CLOCKS.includes(role)) break;
      end += size;
    }
    return end;
  }

  /** The fields of payloads that vary in size: text, or some fields and then samples or bytes. */
  varying(frames: Frame[], from: number, trailerSize: number, table: string): Pending {
    const shortest = smallestOf(frames) - trailerSize;
    const rows = spread(frames, 200);
    const isTextFrom = (start: number): boolean =>
      rows.filter(({ at, size }) => this.bytes.subarray(at + start, at + size - trailerSize - 1).every(isPrintable))
        .length >=
      0.9 * rows.length;
    for (let start = from; start <= Math.min(shortest, from + 16); start++) {
      if (isTextFrom(start)) return joined(this.fixed(frames, from, start), () => [['text', 'char[*]']]);
    }
    const stride = frames.reduce((divisor, { size }) => gcd(divisor, size - trailerSize - shortest), 0);
    if (stride < 2 || new Set(frames.map(({ size }) => size)).size < 3) {
      return joined(this.fixed(frames, from, shortest), () => [['rest', 'bytes[*]']]);
    }
    const countedStarts = fieldsIn(from, Math.min(shortest, from + 16)).map((count) => {
      const start = constantOf(
        rows.map(({ at, size }) => size - trailerSize - stride * valueAt(this.bytes, at, count)),
      );
      return start !== undefined && start >= count.at + count.size && start <= shortest ? start : undefined;
    });
    const start = countedStarts.find(Boolean) ?? (shortest - stride >= from ? shortest - stride : shortest);
    const samples = this.samples(rows, start, stride, ({ size }) => (size - trailerSize - start) / stride);
    return joined(this.fixed(frames, from, start), (endian) => [repeated(samples(endian), table)]);
  }

  /** The fields of one sample, of which each frame has some from `start` on. */
  samples(frames: Frame[], start: number, size: number, countOf: (frame: Frame) => number): Pending {
    const samples = runsOf(frames, 64).flatMap((frame) =>
      Array.from({ length: Math.min(countOf(frame), 256) }, (_, i) => ({ at: frame.at + start + i * size, size })),
    );
    return this.fixed(samples, 0, size);
  }

  #cut(frames: Frame[], from: number, to: number): Cut[] {
    const size = to - from;
    const rows = runsOf(frames, Math.max(16, Math.min(MOST_ROWS, BUDGET / this.parts / size)));
    if (size <= 0 || rows.length < FEWEST_ROWS || rows.length * size > this.#budget) return [];
    this.#budget -= rows.length * size;
    const source = memorySource(packed(this.bytes, rows, from, to));
    return cutRecord(new Rows(source, { start: 0, end: source.size }, size));
  }
}

/** Plain numbers make a list in one cell, and anything else a table. */
function repeated(sample: Descriptor, table: string): Field {
  const [[, type]] = sample;
  const isNumber = sample.length === 1 && typeof type === 'string' && !type.includes('[');
  return isNumber ? ['values', `${type}[*]`] : field('samples', sample, { count: '*', table });
}

export function joined(...parts: Pending[]): Pending {
  return (endian) => parts.flatMap((part) => part(endian));
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

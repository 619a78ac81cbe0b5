/** Finds the record sizes that the bytes suggest. */
import { CHOICE_BITS, eachColumn, EVEN_BITS, plainBits } from './columns';
import { lengthOf, type Stretch } from './sample';

export const LARGEST_RECORD = 16_384;
const FEWEST_ROWS = 4;
const ALWAYS_TRIED = 16;
/** Distances up to this are compared at many more places than the rest. */
const SHORT_LAG = 640;
const COMPARISONS = 12e6;
/** Chance alone saves less than this in a sample. */
const LEAST_SAVED_BITS = 100;

/** A header inside a record is made of columns that each cost fewer bits than this. */
const HEADER_COLUMN_BITS = 1.2;
/** The columns of a header inside a record together save at least this many bits. */
const LEAST_HEADER_BITS = 8;

export interface Period {
  size: number;
  /** Bits a byte that wrapping at this size saves. */
  gain: number;
  /** Whether some column keeps to a pattern in nearly every row, as it cannot when records vary in length. */
  isSteady: boolean;
}

/** Best first. Multiples of the true size are among them. */
export function findPeriods(stretches: Stretch[]): Period[] {
  const length = lengthOf(stretches);
  const largest = Math.min(LARGEST_RECORD, Math.floor(stretches[0].bytes.length / FEWEST_ROWS));
  const sizes = new Set(Array.from({ length: Math.min(ALWAYS_TRIED, largest) }, (_, i) => i + 1));
  const lags = [
    ...likeLags(stretches, 2, Math.min(SHORT_LAG, largest)),
    ...likeLags(stretches, SHORT_LAG + 1, largest),
    ...repeatLags(stretches, largest),
  ];
  for (const lag of lags) sizes.add(lag);

  const plain = plainBits(stretches);
  const unwrapped = measure(stretches, 1, plain).columnBits[0];
  const periods = new Map<number, Period & Measure>();
  const tryOut = (size: number): void => {
    if (size === 1 || periods.has(size)) return;
    const measured = measure(stretches, size, plain);
    const bits = measured.columnBits.reduce((sum, column) => sum + column);
    periods.set(size, { size, gain: unwrapped - bits / size, ...measured });
  };
  const ranked = (): (Period & Measure)[] => [...periods.values()].sort((a, b) => b.gain - a.gain);
  sizes.forEach(tryOut);
  for (const { size } of ranked().slice(0, 2)) {
    for (let part = 2; part < size; part++) if (size % part === 0) tryOut(part);
  }

  // A few rows of a large record cannot each learn what its samples are like, but may borrow that from the sample size.
  const [top, ...others] = ranked();
  for (const other of others.filter(({ size }) => top.size <= ALWAYS_TRIED && size % top.size === 0)) {
    const saved = other.columnBits.reduce(
      (sum, bits, i) => sum + (bits < HEADER_COLUMN_BITS ? Math.max(0, top.columnBits[i % top.size] - bits - 2) : 0),
      0,
    );
    if (saved >= LEAST_HEADER_BITS) other.gain = top.gain + saved / other.size;
  }
  return ranked().filter(({ size, gain }) => gain * length > LEAST_SAVED_BITS && gain * size > 0.5);
}

interface Measure {
  columnBits: Float64Array;
  isSteady: boolean;
}

function measure(stretches: Stretch[], size: number, plain: Float64Array): Measure {
  const columnBits = new Float64Array(size);
  let isSteady = false;
  eachColumn(stretches, size, (values, steps, column) => {
    const stepped = steps.bits(EVEN_BITS) + CHOICE_BITS / values.total;
    columnBits[column] = Math.min(values.bits(plain), stepped) + 0.5 / values.total;
    isSteady ||= steps.peak > 0.9 || values.distinct <= Math.min(16, values.total / 8);
  });
  return { columnBits, isSteady };
}

/** The distances in a range at which bytes are equal most often, or more often than at the distances beside them. */
function likeLags(stretches: Stretch[], first: number, last: number): number[] {
  if (last < first) return [];
  const matches = new Uint32Array(last + 2);
  for (const { bytes } of stretches) {
    const room = bytes.length - last - 1;
    const count = Math.min(room, COMPARISONS / stretches.length / (last - first + 3));
    for (let i = 0; i < count; i++) {
      // Steps of the golden ratio fall evenly on the columns of any record.
      const at = count === room ? i : Math.floor(((i * 0.618033988749895) % 1) * room);
      const byte = bytes[at];
      for (let lag = first - 1; lag <= last + 1; lag++) matches[lag] += ((byte ^ bytes[at + lag]) - 1) >>> 31;
    }
  }
  const scored = (scoreOf: (lag: number) => number): Float64Array =>
    new Float64Array(last + 1).map((_, lag) => (lag < first ? 0 : scoreOf(lag)));
  return [
    ...highest(
      scored((lag) => matches[lag]),
      4,
    ),
    ...highest(
      scored((lag) => 2 * matches[lag] - matches[lag - 1] - matches[lag + 1]),
      4,
    ),
  ];
}

/** The commonest distances from three bytes to their next appearance. They show a small header on a large record. */
function repeatLags(stretches: Stretch[], largest: number): number[] {
  const votes = new Float64Array(largest + 1);
  for (const { bytes } of stretches) {
    const latest = new Int32Array(2 ** 18);
    for (let at = 2; at < bytes.length; at++) {
      const slot = Math.imul((bytes[at - 2] << 16) | (bytes[at - 1] << 8) | bytes[at], 0x9e3779b1) >>> 14;
      const lag = at - latest[slot];
      if (latest[slot] > 0 && lag > ALWAYS_TRIED && lag <= largest) votes[lag] += Math.sqrt(lag);
      latest[slot] = at;
    }
  }
  return highest(votes, 6);
}

function highest(scores: Float64Array, count: number): number[] {
  const places = [...scores.keys()].filter((place) => scores[place] > 0);
  return places.sort((a, b) => scores[b] - scores[a]).slice(0, count);
}

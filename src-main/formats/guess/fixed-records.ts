/** Proposes layouts for a file of fixed-size records. */
import type { Layout } from '../../layout/format';
import { grouped, plural } from '../../messages/wording';
import type { Source } from '../../source/source';
import { copiesOf } from './copies';
import { findExtents, type Extent } from './extent';
import type { Candidate, Guesses } from './guesses';
import { nameFields } from './naming';
import { findPeriods, type Period } from './period';
import { cutRecord, type Cut } from './record';
import { DOUBTFUL, isText, noPeriodRemark, packedRemark } from './remarks';
import { Rows } from './rows';
import { sample, SAMPLE_BYTES, usedBits, type Stretch } from './sample';

/** Starts whose scores are this close to the best are told apart by the fields that they give. */
const CLOSE_BITS = 12;
/** Bytes of record that may be cut into fields in comparing starts. */
const CUTTING_BUDGET = 768;

interface Fit {
  size: number;
  extent: Extent;
  cut: Cut;
  score: number;
}

/** `end` is where the file's content ends, and `body` a sample of it. */
export function guessRecords(source: Source, end: number, body: Stretch[]): Guesses {
  const fitsOf = (size: number): Fit[] => fit(source, end, size, body);

  const isProse = isText(body);
  const periods = findPeriods(body).filter(({ isSteady }) => isSteady || !isProse);
  const [period, ...rivals] = rank(periods, ({ size }) => showsClock(source, end, size, body));
  const [best, ...variants] = period ? fitsOf(period.size * copiesOf(body, period.size)) : [];
  if (!best) return { candidates: [], remark: packedRemark(source) ?? noPeriodRemark(body) };

  const isShort = best.extent.end - best.extent.start < 30 * best.size;
  const isSure = period.isSteady && !isShort && hasClock(best.cut);
  const confidence = isSure ? 0.95 : !period.isSteady ? 0.3 : isShort ? 0.5 : 0.75;
  const others = [
    ...variants.map((other) => ({ other, odds: 2 ** ((other.score - best.score) / 3) })).slice(0, 2),
    ...(isSure ? [] : rivals).flatMap((rival) =>
      fitsOf(rival.size)
        .slice(0, 1)
        .map((other) => ({ other, odds: Math.min(1, rival.gain / period.gain) ** 2 / 2 })),
    ),
  ];
  const likely = others.filter(({ odds }) => odds > 0.1).sort((a, b) => b.odds - a.odds);
  return {
    candidates: [
      candidate(source, best, confidence),
      ...likely.map(({ other, odds }) => candidate(source, other, confidence * odds * 0.7)),
    ],
    remark: packedRemark(source) ?? (period.isSteady ? null : DOUBTFUL),
  };
}

/**
 * The likeliest size, and up to two rivals. Several records in a row can be cheaper to describe than one, as when
 * channels take turns, so a part wins if it saves nearly as much, or has a clock of its own.
 */
function rank(periods: Period[], hasOwnClock: (part: Period) => boolean): Period[] {
  const [top] = periods;
  if (!top) return [];
  const parts = periods.filter(({ size }) => size < top.size && top.size % size === 0).sort((a, b) => a.size - b.size);
  const isRecord = (part: Period): boolean =>
    (top.gain - part.gain) * top.size < 4 || (part.gain > top.gain / 2 && hasOwnClock(part));
  const best = parts.find(isRecord) ?? top;
  const rivals = periods.filter(
    (other) => other !== best && other.gain > best.gain / 2 && (other === top || other.size % best.size !== 0),
  );
  return [best, ...rivals.slice(0, best.size > CUTTING_BUDGET ? 1 : 2)];
}

/** Looks at one start only, since a large record can have a dozen parts to try. */
function showsClock(source: Source, end: number, size: number, body: Stretch[]): boolean {
  const [extent] = findExtents(source, end, size, body);
  return extent !== undefined && hasClock(cutRecord(new Rows(source, extent, size))[0]);
}

function hasClock({ readings }: Cut): boolean {
  return readings.some(({ role }) => role === 'counter' || role === 'time' || role === 'rising');
}

/** The starts and byte orders for one size, best first. */
function fit(source: Source, end: number, size: number, body: Stretch[]): Fit[] {
  const [rough] = findExtents(source, end, size, body);
  if (!rough) return [];
  // The first sample may have had some header in it. The second keeps clear of both ends.
  const margin = rough.end - rough.start >= 12 * size ? 2 * size : 0;
  const inside = sample(source, rough.start + margin, rough.end - margin, SAMPLE_BYTES, size);
  const extents = findExtents(source, end, size, inside);
  const close = extents.filter(({ score }) => score >= extents[0].score - CLOSE_BITS);
  const fits = close.slice(0, Math.min(8, Math.ceil(CUTTING_BUDGET / size))).flatMap((extent) =>
    cutRecord(new Rows(source, extent, size)).map((cut) => {
      const opening = ['counter', 'time', 'rising', 'constant'].includes(cut.readings[0].role) ? 2 : 0;
      return { size, extent, cut, score: extent.score + opening - cut.bits };
    }),
  );
  return fits.sort((a, b) => b.score - a.score);
}

function candidate(source: Source, { size, extent, cut }: Fit, confidence: number): Candidate {
  const { start, end } = extent;
  const record = nameFields(cut.readings, usedBits(source, start, end, size));
  const fields = plural(record.filter(([name]) => name !== '').length, 'field');
  const layout: Layout = {
    format: 1,
    name: 'Guessed layout',
    endian: cut.endian,
    ...(start > 0 && { start }),
    ...(source.size - end >= size && { end }),
    size,
    record,
  };
  const summary = `${plural((end - start) / size, 'record')} of ${plural(size, 'byte')} from byte ${grouped(start)}, ${cut.endian}-endian, ${fields}`;
  return { layout, summary, findings: [], confidence };
}

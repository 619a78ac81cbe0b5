/** What the header of an EDF or BDF file says about each signal. */
import { parseDecimal } from '../layout/decimal';
import type { FieldOptions } from '../layout/format';
import { LIMITS } from '../layout/limits';
import { quoted } from '../messages/wording';
import { Block, decoded } from './block';
import { damaged, type Candidate } from './known-format';

/** The header has this many bytes, and as many again for each signal. */
export const FIXED_HEADER = 256;

export interface Signal {
  label: string;
  unit: string | undefined;
  /** The note names the transducer and the filters. */
  note: string | undefined;
  /** The physical minimum and maximum, and then the digital ones, as they are written. */
  limits: string[];
  /** The number of samples in one data record. */
  samples: number;
  /** The offset of the signal's samples in a data record. */
  at: number;
  /** The bytes that the signal's samples take in a data record. */
  size: number;
  isAnnotations: boolean;
}

export interface Fraction {
  numerator: bigint;
  denominator: bigint;
}

/** Gives NaN for a field that holds no number. */
export function numberIn(text: string): number {
  const fraction = fractionOf(text);
  return fraction ? Number(fraction.numerator) / Number(fraction.denominator) : NaN;
}

/** The exact value of a field. Against the specification, some writers pad with NULs or use a decimal comma. */
export function fractionOf(text: string): Fraction | null {
  const tidy = text.replaceAll('\0', ' ').replace(',', '.').trim().replace(/^\+/, '');
  const decimal = /^-?(\d+\.?\d*|\.\d+)(e[+-]?0*\d\d?)?$/i.test(tidy) ? parseDecimal(tidy) : null;
  return decimal && { numerator: decimal.units, denominator: 10n ** BigInt(decimal.places) };
}

/** The signals that have samples. The header gives one property of all signals, and then the next property. */
export function readSignals({ source, encoding }: Candidate, count: number, sampleSize: number): Signal[] {
  const block = new Block(source, 'EDF', FIXED_HEADER, FIXED_HEADER * count);
  const signals: Signal[] = [];
  for (let i = 0, at = 0; i < count; i++) {
    const property = (before: number, width: number): string => block.text(before * count + i * width, width).trim();
    const text = (before: number, width: number): string => readable(property(before, width), encoding);
    const label = text(0, 16) || `signal${i + 1}`;
    const samples = numberIn(property(216, 8));
    if (!Number.isInteger(samples) || samples < 0 || samples > LIMITS.recordBytes) {
      throw damaged('EDF', `the number of samples of ${quoted(label)} is ${quoted(property(216, 8))}`);
    }
    if (samples === 0) continue;
    signals.push({
      label,
      unit: text(96, 8) || undefined,
      note: [text(16, 80), text(136, 80)].filter(Boolean).join('; ') || undefined,
      limits: [104, 112, 120, 128].map((before) => property(before, 8)),
      samples,
      at,
      size: samples * sampleSize,
      isAnnotations: /^[EB]DF Annotations$/.test(label),
    });
    at += samples * sampleSize;
  }
  return signals;
}

/** The header should be ASCII, but a unit is often µV or °C, in UTF-8 or in Latin-1. */
function readable(text: string, encoding: string | undefined): string {
  return decoded(text, encoding ?? (/[\xc2-\xef][\x80-\xbf]/.test(text) ? 'utf-8' : 'latin1'));
}

/** The options that turn a stored sample into its physical value. They are worked out exactly, and rounded once. */
export function calibrationOf(file: Candidate, { label, unit, limits }: Signal): FieldOptions {
  const fractions = limits.map(fractionOf).filter((fraction) => fraction !== null);
  const common = fractions.reduce((most, { denominator }) => (denominator > most ? denominator : most), 1n);
  const [low, high, digitalLow, digitalHigh] = fractions.map((part) => (part.numerator * common) / part.denominator);
  if (fractions.length < 4 || low === high || digitalLow === digitalHigh) {
    file.note(`The signal ${quoted(label)} has no usable range in the header, so its samples are shown as stored.`);
    return {};
  }
  const span = digitalHigh - digitalLow;
  const scale = Number(high - low) / Number(span);
  const add = Number(low * digitalHigh - high * digitalLow) / Number(span * common);
  return { scale: scale === 1 ? undefined : scale, add: add || undefined, unit };
}

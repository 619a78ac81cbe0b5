/** The plain formatter: the definition of every cell's text, in the grid and in exports. */
import type { Column, Presentation } from '../layout/column';
import { decimalText, parseDecimal } from '../layout/decimal';
import type { Integer } from '../layout/expression/arithmetic';
import { scaledPresentation } from '../layout/presentation';
import { numeralValue } from './decimal-numbers';
import { floatText } from './float-text';
import { hexText, textReader, uuidText, type TextReader } from './text';
import { looseTime, timeText } from './time-text';
import type { Vector } from './vector';

/** A stored number, or an entry of a boxed vector. */
export type Stored = Integer | string;

/** Gives null for an empty cell. */
export function cellFormatter(column: Column): (vector: Vector, index: number) => string | null {
  const readSpan = spanReader(column.show);
  const format = valueFormatter(column);
  return (vector, index) => {
    if (vector.present?.[index] === 0) return null;
    if (vector.storage !== 'span') return format(vector.values[index]);
    return readSpan(vector.bytes, vector.starts[index], vector.starts[index] + vector.lengths[index]);
  };
}

export function spanReader(show: Presentation): TextReader {
  if (show.kind === 'text') return textReader(show.encoding, show.trim);
  return show.kind === 'uuid' ? uuidText : hexText;
}

/** The text of one stored value. */
export function valueFormatter({ show, raw }: Column): (stored: Stored) => string {
  const format = numberFormatter(show);
  const readsNumerals = raw.show.kind === 'numeral' && show.kind !== 'numeral';
  return (stored) => {
    if (typeof stored !== 'string') return format(stored);
    if (!readsNumerals) return stored;
    const value = numeralValue(stored);
    if (value === null) return stored;
    if (show.kind === 'linear') return scaledText(stored, show.scale, show.add) ?? stored;
    return show.kind === 'loose-time' || /^-?\d+$/.test(stored) ? format(value) : stored;
  };
}

function numberFormatter(show: Presentation): (stored: Integer) => string {
  switch (show.kind) {
    case 'float':
      return (stored) => floatText(Number(stored), show.width);
    case 'bool':
      return (stored) => (stored ? 'true' : 'false');
    case 'radix':
      return (stored) => radixText(BigInt(stored), show.radix, show.bits);
    case 'enum': {
      const otherwise = numberFormatter(show.otherwise);
      return (stored) => show.names.get(BigInt(stored)) ?? otherwise(stored);
    }
    case 'flags':
      return (stored) => flagsText(BigInt(stored), show);
    case 'decimal':
      return (stored) => decimalText({ units: BigInt(stored) * show.factor + show.addend, places: show.places });
    case 'linear':
      return (stored) => floatText(Number(stored) * show.scale + show.add);
    case 'time':
      return (stored) => timeText({ units: BigInt(stored) * show.factor + show.addend, places: show.places });
    case 'loose-time':
      return (stored) => {
        const time = looseTime(show, Number(stored));
        return time ? timeText(time) : typeof stored === 'number' ? floatText(stored) : String(stored);
      };
    default:
      return String;
  }
}

/** stored × scale + add, for a scale that is known only with the value. `stored` is a numeral, or a float's number. */
export function scaledText(stored: string | number, scale: Integer, add: Integer): string | null {
  const decimal = typeof stored === 'string' ? parseDecimal(stored) : null;
  if (typeof stored === 'string' && !decimal) return null;
  const show = scaledPresentation(decimal !== null, scale, add);
  if (!decimal || show.kind === 'linear') return floatText(Number(stored) * Number(scale) + Number(add));
  const units = decimal.units * show.factor + show.addend * 10n ** BigInt(decimal.places);
  return decimalText({ units, places: show.places + decimal.places });
}

/**
 * Writes an integer in binary or hexadecimal. With `bits` 0 the value has no width: it is not padded, and keeps its
 * sign.
 */
function radixText(value: bigint, radix: 2 | 16, bits: number): string {
  if (value < 0n && bits === 0) return `-${radixText(-value, radix, 0)}`;
  const digits = (bits === 0 ? value : BigInt.asUintN(bits, value)).toString(radix).toUpperCase();
  return radix === 16 ? `0x${digits.padStart(Math.ceil(bits / 4), '0')}` : `0b${digits.padStart(bits, '0')}`;
}

function flagsText(stored: bigint, { masks, zero, bits }: Presentation & { kind: 'flags' }): string {
  const value = bits === 0 ? stored : BigInt.asUintN(bits, stored);
  if (value === 0n) return zero;
  const set = masks.filter(([mask]) => (value & mask) === mask);
  const rest = set.reduce((left, [mask]) => left & ~mask, value);
  return [...set.map(([, name]) => name), ...(rest === 0n ? [] : [radixText(rest, 16, bits)])].join('|');
}

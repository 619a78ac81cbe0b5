/** How a field's type and options decide the way its values are stored in a vector and shown. */
import type { Column, Presentation, Storage } from './column';
import { toDecimal, unitsAt } from './decimal';
import type { Integer } from './expression/arithmetic';
import type { FieldOptions, TimeUnit } from './format';
import type { ScalarNode } from './plan';
import { valueTypeOf } from './scope';
import { namedNumber } from './settings';

/** The digits of a second and the epoch, in seconds after 1970, of each unit of time that counts evenly. */
export const TIME_SCALES: Partial<Record<TimeUnit, { places: number; epoch: bigint }>> = {
  'unix-s': { places: 0, epoch: 0n },
  'unix-ms': { places: 3, epoch: 0n },
  'unix-us': { places: 6, epoch: 0n },
  'unix-ns': { places: 9, epoch: 0n },
  filetime: { places: 7, epoch: -11_644_473_600n },
  dotnet: { places: 7, epoch: -62_135_596_800n },
};

export function integerOf({ base, bits, size }: ScalarNode): Column['integer'] {
  const width = bits?.width ?? base.bits ?? (base.bitsPerByte ?? 0) * (size ?? 0);
  return width === 0 ? null : { bits: width, signed: base.signed === true };
}

export function rangeOf(node: ScalarNode): Column['range'] {
  const { base, size } = node;
  if (valueTypeOf(node) !== 'integer' || integerOf(node)) return undefined;
  return { signed: base.signed === true, digits: size === null ? null : (base.digits?.(size) ?? null) };
}

export function storageOf(node: ScalarNode): Storage {
  const { kind, bits } = node.base;
  if (bits !== undefined) return (node.bits?.width ?? bits) <= 53 ? 'number' : kind === 'integer' ? 'int64' : 'boxed';
  const type = valueTypeOf(node);
  if (type === 'text') return kind === 'calc' || kind === 'self-reading' ? 'boxed' : 'span';
  return kind === 'bool' || (type === 'float' && kind !== 'number') ? 'number' : 'boxed';
}

export function storedPresentation(node: ScalarNode): Presentation {
  const { kind, name } = node.base;
  if (kind === 'bool' || kind === 'bytes' || kind === 'uuid') return { kind };
  if (kind === 'number') return { kind: 'numeral' };
  const type = valueTypeOf(node);
  if (type === 'text') return { kind: 'text', encoding: node.encoding, trim: node.trim };
  return type === 'float' ? { kind: 'float', width: kind === 'calc' ? 'f64' : name } : { kind: 'integer' };
}

/** Works out how a field's options show its value. Gives null when they leave the stored value as it is. */
export function shownPresentation(
  node: ScalarNode,
  options: FieldOptions,
  scale: Integer,
  add: Integer,
): Presentation | null {
  if (node.base.kind === 'bytes') return null;
  const isInteger = valueTypeOf(node) === 'integer';
  const bits = node.base.unpadded ? 0 : (integerOf(node)?.bits ?? 0);
  if (options.time) return timePresentation(options.time, isInteger, scale, add);
  if (scale !== 1 || add !== 0) return scaledPresentation(isInteger, scale, add);
  if (options.flags) {
    const masks = namedNumbers(options.flags).sort(([a], [b]) => (a < b ? -1 : 1));
    const zero = masks[0]?.[0] === 0n ? masks[0][1] : '0';
    return { kind: 'flags', masks: masks.filter(([mask]) => mask !== 0n), zero, bits };
  }
  const radix: Presentation | null = options.display
    ? { kind: 'radix', radix: options.display === 'hex' ? 16 : 2, bits }
    : null;
  if (!options.enum) return radix;
  const names = new Map(namedNumbers(options.enum));
  return { kind: 'enum', names, otherwise: radix ?? (isInteger ? { kind: 'integer' } : storedPresentation(node)) };
}

function namedNumbers(names: Record<string, string>): [bigint, string][] {
  return Object.entries(names).map(([key, name]) => [namedNumber(key) ?? 0n, name]);
}

/** Exact for an integer whose scale is whole or a power of ten, unless the addend has more digits than a float can mean. */
export function scaledPresentation(
  isInteger: boolean,
  scale: Integer,
  add: Integer,
): Presentation & { kind: 'decimal' | 'linear' } {
  const factor = toDecimal(scale);
  const addend = toDecimal(add);
  const isRound = factor && (factor.places === 0 || factor.units === 1n || factor.units === -1n);
  if (!isInteger || !isRound || !addend || addend.places > Math.max(12, factor.places)) {
    return { kind: 'linear', scale: Number(scale), add: Number(add) };
  }
  const places = Math.max(factor.places, addend.places);
  return { kind: 'decimal', factor: unitsAt(factor, places), addend: unitsAt(addend, places), places };
}

function timePresentation(unit: TimeUnit, isInteger: boolean, scale: Integer, add: Integer): Presentation {
  const ticks = TIME_SCALES[unit];
  const factor = toDecimal(scale);
  const addend = toDecimal(add);
  const extra = factor && addend ? Math.max(factor.places, addend.places) : Infinity;
  if (!ticks || !isInteger || !factor || !addend || ticks.places + extra > 12) {
    return { kind: 'loose-time', unit, scale: Number(scale), add: Number(add) };
  }
  const places = ticks.places + extra;
  const epoch = ticks.epoch * 10n ** BigInt(places);
  return { kind: 'time', unit, factor: unitsAt(factor, extra), addend: unitsAt(addend, extra) + epoch, places };
}

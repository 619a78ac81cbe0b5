/** The kernel's calls that make cells of values at known places. */
import { bitRangeOf } from '../decode/binary-numbers';
import { singleByteTable, tableWithoutControls } from '../decode/text';
import type { Column, Presentation } from '../layout/column';
import { MULTIBYTE_ENCODINGS } from '../layout/encodings';
import { isComputed, type ScalarNode } from '../layout/plan';
import type { Dialect } from './dialect';
import type { KernelCalls, KernelMemory } from './kernel-memory';
import { numberStep } from './number-steps';

/**
 * Formats the current column, once it is placed. `values` has 8 bytes a row, and the places have `length` bytes in all.
 */
export type ScalarPass = (values: number, count: number, length: number) => void;

/** Makes the pass for a scalar, or gives null for a value that the kernel cannot read or cannot show. */
export function scalarPass(
  node: ScalarNode,
  column: Column,
  memory: KernelMemory,
  dialect: Dialect,
): ScalarPass | null {
  const isRaw = column === column.raw;
  if (isComputed(node) || (node.scaling && !isRaw)) return null;
  const missing = isRaw ? null : node.missing;
  const { calls } = memory;
  if (column.storage === 'span') {
    const format = missing === null && spanFormat(column.show, memory);
    if (!format) return null;
    return (values, count, length) => {
      if (node.base.kind === 'pstring') calls.placePascalText(values);
      memory.withArena(length, count, format);
    };
  }
  const signed = column.storage !== 'int64' || column.integer?.signed === true;
  const read = numberReader(node, calls);
  const step = read && numberStep(column.show, signed, memory, dialect);
  if (!read || !step) return null;
  const isFloat = node.base.kind === 'float';
  const missingInteger = isFloat ? null : within64(missing, signed);
  return (values, count) => {
    if (node.wordsReversed) calls.placeWordsReversed(memory.reserve(12 * count), node.minBytes);
    read(values);
    if (missingInteger !== null) calls.emptyIntegers(values, missingInteger);
    if (isFloat && missing !== null) calls.emptyDoubles(values, Number(missing));
    if (step.takes === 'doubles' && !isFloat) calls.integersToDoubles(values, signed);
    step.run(values, count);
  };
}

/** Gives null for a missing value that the kernel never reads, as it declines such cells. */
function within64(missing: ScalarNode['missing'], signed: boolean): bigint | null {
  if (missing === null || typeof missing === 'string') return null;
  const value = BigInt(missing);
  return value === (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) ? value : null;
}

/** Chooses the kernel's reader for a number. It leaves doubles for a float, and 64-bit integers for all else. */
function numberReader(node: ScalarNode, calls: KernelCalls): ((values: number) => void) | null {
  const { base, little, minBytes, walked } = node;
  const signed = base.signed === true;
  if (base.kind === 'integer' || (base.ieee && minBytes === 8)) {
    const { skip, size, shift, width } = bitRangeOf(node);
    const up = (little ? 64 : size * 8) - shift - width;
    return size > 8 ? null : (values) => calls.readIntegers(values, skip, up, width, little, signed);
  }
  if (base.ieee && minBytes === 4) return (values) => calls.readSingles(values, little);
  if (base.kind === 'bool') return calls.readBools;
  if (base.kind === 'varint') return (values) => calls.readVarints(values, signed);
  if (walked || minBytes === 0) return null;
  if (base.kind === 'packed' && minBytes <= 9) return (values) => calls.readPacked(values, minBytes);
  return base.kind === 'zoned' && minBytes <= 18 ? (values) => calls.readZoned(values, minBytes) : null;
}

function spanFormat(show: Presentation, memory: KernelMemory): (() => void) | null {
  const { calls } = memory;
  if (show.kind !== 'text') return show.kind === 'uuid' ? calls.formatUuids : calls.formatBytes;
  const { encoding } = show;
  const hasNuls = show.trim === 'controls';
  const trim = [false, 'end', true].indexOf(hasNuls || show.trim);
  if (encoding === 'utf-8' && !hasNuls) return () => calls.formatUtf8(trim);
  if (encoding.startsWith('utf-16') && !hasNuls) return () => calls.formatUtf16(encoding.endsWith('be'), trim);
  // Of the other encodings with several bytes a character, the kernel takes the cells that are all ASCII.
  const single = encoding === 'utf-8' || MULTIBYTE_ENCODINGS.includes(encoding) ? 'ascii' : encoding;
  const characters = hasNuls ? tableWithoutControls(single) : singleByteTable(single);
  if (!characters) return null;
  const table = memory.constant(characters, () => memory.copyIn(characterTable(characters)));
  return () => calls.formatSingleBytes(table, trim);
}

/** Makes a table of characters in the form that `formatSingleBytes` in kernel/spans.ts describes. */
function characterTable(characters: string[]): Buffer {
  const table = Buffer.alloc(4 * characters.length);
  characters.forEach((text, byte) => {
    if (text.length === 1) table[4 * byte + 3] = table.write(text, 4 * byte);
  });
  return table;
}

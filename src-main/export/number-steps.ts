/** Which of the kernel's calls show a number in each presentation. */
import { floatFormatOf } from '../layout/base-types';
import type { Presentation } from '../layout/column';
import { DOUBLE } from '../layout/floats';
import { TIME_SCALES } from '../layout/presentation';
import { textCell, type Dialect } from './dialect';
import type { KernelMemory } from './kernel-memory';
import { LOWEST_K, powersOfTen } from './powers-of-ten';

export interface NumberStep {
  /** The form in which the step needs the values. */
  takes: 'integers' | 'doubles';
  /** Makes the cells of the current column, and may overwrite the values. */
  run(values: number, count: number): void;
}

/** `signed` says how to read 64-bit integers. Null where only the plain formatter knows the text. */
export function numberStep(
  show: Presentation,
  signed: boolean,
  memory: KernelMemory,
  dialect: Dialect,
): NumberStep | null {
  const { calls } = memory;
  const step = (
    takes: NumberStep['takes'],
    slot: WebAssembly.Global,
    format: (values: number, slots: number) => void,
  ): NumberStep => {
    const slotBytes: number = slot.value;
    if (takes === 'doubles') providePowers(memory);
    return { takes, run: (values, count) => format(values, memory.reserve(count * slotBytes)) };
  };

  switch (show.kind) {
    case 'integer':
      return step('integers', calls.INTEGER_SLOT, (values, slots) => calls.formatIntegers(values, slots, signed));
    case 'bool':
      return { takes: 'integers', run: (values) => calls.formatBools(values, memory.reserve(16)) };
    case 'radix':
      if (show.bits === 0 || show.bits > 64) return null;
      return step('integers', calls.RADIX_SLOT, (values, slots) =>
        calls.formatRadix(values, slots, show.radix === 16, show.bits),
      );
    case 'float': {
      const { precision, least, exceeded } = floatFormatOf(show.width);
      return step('doubles', calls.FLOAT_SLOT, (values, slots) => {
        if (exceeded) calls.declineUnlessSingle(values);
        calls.formatFloats(values, slots, precision, least);
      });
    }
    case 'linear':
      return step('doubles', calls.FLOAT_SLOT, (values, slots) => {
        calls.scaleDoubles(values, show.scale, show.add);
        calls.formatFloats(values, slots, DOUBLE.precision, DOUBLE.least);
      });
    case 'decimal':
    case 'time': {
      const range = fittingRange(show.factor, show.addend, signed);
      if (!range || show.places > 18) return null;
      return step('integers', show.kind === 'time' ? calls.TIME_SLOT : calls.DECIMAL_SLOT, (values, slots) => {
        calls.scaleIntegers(values, show.factor, show.addend, range.lowest, range.highest - range.lowest);
        if (show.kind === 'time') calls.formatTimes(values, slots, show.places);
        else if (show.places > 0) calls.formatDecimals(values, slots, show.places);
        else calls.formatIntegers(values, slots, true);
      });
    }
    case 'loose-time': {
      const ticks = TIME_SCALES[show.unit];
      if (show.unit !== 'ole' && ticks?.epoch !== 0n) return null;
      return step('doubles', calls.TIME_SLOT, (values, slots) => {
        calls.scaleDoubles(values, show.scale, show.add);
        if (ticks) return calls.formatFloatTimes(values, slots, ticks.places);
        calls.oleToMilliseconds(values);
        calls.formatTimes(values, slots, 3);
      });
    }
    case 'enum':
      return enumStep(show, signed, memory, dialect);
    case 'flags':
      return flagsStep(show, memory);
    default:
      return null;
  }
}

const INT64_MIN = -(2n ** 63n);
const INT64_MAX = 2n ** 63n - 1n;
const NAME_ENTRY = 16;

function providePowers(memory: KernelMemory): void {
  memory.calls.setPowersOfTen(memory.constant(powersOfTen, () => memory.copyIn(powersOfTen())) - LOWEST_K * 16);
}

/** Gives the range of stored values for which stored × factor + addend fits a signed 64-bit integer. */
function fittingRange(factor: bigint, addend: bigint, signed: boolean): { lowest: bigint; highest: bigint } | null {
  if (factor === 0n || addend < INT64_MIN || addend > INT64_MAX) return null;
  // Division cuts toward 0, which lies between the two ends, so it errs on the safe side.
  const ends = [(INT64_MIN - addend) / factor, (INT64_MAX - addend) / factor];
  const [lowest, highest] = factor > 0n ? ends : ends.reverse();
  const floor = signed ? INT64_MIN : 0n;
  return { lowest: lowest < floor ? floor : lowest, highest: highest > INT64_MAX ? INT64_MAX : highest };
}

function enumStep(
  show: Presentation & { kind: 'enum' },
  signed: boolean,
  memory: KernelMemory,
  dialect: Dialect,
): NumberStep | null {
  const otherwise = numberStep(show.otherwise, signed, memory, dialect);
  if (otherwise?.takes !== 'integers') return null;
  const names = memory.constant(show.names, () => {
    const entries = [...show.names]
      .filter(([value]) => value === (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)))
      .map(([value, name]) => ({ value: BigInt.asUintN(64, value), ...textCell(name, dialect) }))
      .sort((a, b) => (a.value < b.value ? -1 : 1));
    return { table: nameTable(entries, memory), count: entries.length };
  });
  return {
    takes: 'integers',
    run(values, count) {
      otherwise.run(values, count);
      // In JSON an enum is always a string, so that the column has one type.
      if (dialect.json && show.otherwise.kind === 'integer') memory.calls.quoteCells();
      if (names.count > 0) memory.calls.nameValues(values, names.table, names.count);
    },
  };
}

function flagsStep({ masks, zero, bits }: Presentation & { kind: 'flags' }, memory: KernelMemory): NumberStep | null {
  if (bits === 0 || bits > 64 || masks.some(([mask]) => mask !== BigInt.asUintN(64, mask))) return null;
  const entries = [{ value: 0n, text: zero }, ...masks.map(([value, text]) => ({ value, text }))];
  const table = memory.constant(masks, () => nameTable(entries, memory));
  const longest = entries.reduce((sum, { text }) => sum + Buffer.byteLength(text) + 1, '0x'.length + 16);
  return {
    takes: 'integers',
    run: (values, count) =>
      memory.withArena(count * longest, count, () => memory.calls.formatFlags(values, table, entries.length, bits)),
  };
}

/** Writes a table of names in the form that kernel/names.ts describes, and gives its address. */
function nameTable(entries: { value: bigint; text: string; guarded?: boolean }[], memory: KernelMemory): number {
  const table = memory.reserve(entries.length * NAME_ENTRY);
  entries.forEach(({ value, text, guarded }, i) => {
    const entry = table + i * NAME_ENTRY;
    memory.view.setBigUint64(entry, value, true);
    memory.putText(entry + 8, text);
    if (guarded) memory.bytes[entry + 15] |= 0x80;
  });
  return table;
}

/** Turns one column of a batch into cells: by the kernel where it can, and by the plain formatter where it declines. */
import type { Batch } from '../decode/batch';
import { cellFormatter } from '../decode/cell-text';
import type { BoxedVector, NumberVector } from '../decode/vector';
import type { Column } from '../layout/column';
import type { Leaf } from '../layout/plan';
import { cellMaker, takesDecimalComma, type Dialect } from './dialect';
import { CELL_BYTES, type KernelMemory } from './kernel-memory';
import { listPass } from './list-pass';
import { numberStep, type NumberStep } from './number-steps';
import { scalarPass } from './scalar-pass';
import { DECLINED, place, WANTED, type Workspace } from './workspace';

/** Gives how many of the plain formatter's cells the guard touched. The kernel counts its own. */
export type ColumnCells = (batch: Batch, cells: number, space: Workspace) => number;

/** The kernel quotes only users' text, so it cannot be used with a delimiter that its own text may contain. */
const KERNEL_CHARACTERS = /[\da-z.:+'-]/i;

/** Gives the state of the rows that it left to the plain formatter, or null if there are none. */
type KernelPass = (batch: Batch, cells: number, space: Workspace) => typeof WANTED | typeof DECLINED | null;

/** `node` is undefined for a column that is not read from the file's bytes. */
export function columnCells(
  column: Column,
  node: Leaf | undefined,
  memory: KernelMemory,
  dialect: Dialect,
): ColumnCells {
  const { calls } = memory;
  const hasCommas = takesDecimalComma(column, dialect);
  const needsQuotes = KERNEL_CHARACTERS.test(dialect.delimiter) || (hasCommas && dialect.delimiter === ',');
  const pass = needsQuotes ? null : kernelPass(node, column, memory, dialect);
  const plainText = cellFormatter(column);
  const makeCell = cellMaker(column, dialect);
  const empty = dialect.json ? 'null' : '';
  const emptyAt = memory.constant(empty, () => memory.copyIn(Buffer.from(empty)));
  return (batch, cells, space) => {
    const { count, states } = space;
    calls.beginColumn(cells, states, count);
    const left = pass ? pass(batch, cells, space) : WANTED;
    if (hasCommas && left !== WANTED) calls.pointsToCommas();
    if (column.optional) calls.fillEmpty(emptyAt, emptyAt + empty.length);
    if (left === null) return 0;
    const vector = batch.read(column);
    let guarded = 0;
    let last: { text: string | null; entry: number; guarded: boolean } | undefined;
    for (let row = 0; row < count; row++) {
      if (memory.bytes[states + row] !== left) continue;
      const text = plainText(vector, row);
      const entry = cells + row * CELL_BYTES;
      // A run of equal cells, such as a file's name, shares one text.
      if (text === last?.text) {
        memory.copyEntry(last.entry, entry);
      } else {
        const cell = text === null ? null : makeCell(text);
        memory.putText(entry, cell?.text ?? empty);
        last = { text, entry, guarded: cell?.guarded ?? false };
      }
      if (last.guarded) guarded++;
    }
    return guarded;
  };
}

function kernelPass(node: Leaf | undefined, column: Column, memory: KernelMemory, dialect: Dialect): KernelPass | null {
  const { calls } = memory;
  const declined = (): typeof DECLINED | null => (calls.declinedCount() > 0 ? DECLINED : null);
  if (!node) return vectorPass(column, memory, dialect);
  if (node.kind === 'list') {
    const pass = listPass(node, column === column.raw, memory, dialect);
    return pass && ((_batch, cells, space) => (pass(cells, space) ? declined() : WANTED));
  }
  const pass = scalarPass(node, column, memory, dialect);
  if (!pass) return vectorPass(column, memory, dialect);
  return (_batch, _cells, space) => {
    pass(space.values, space.count, place(node, space, calls));
    return declined();
  };
}

/** Makes a pass for the numbers that only the decoder reads: `calc`, the rarer floats and long mainframe numbers. */
function vectorPass(column: Column, memory: KernelMemory, dialect: Dialect): KernelPass | null {
  const isNumber = column.storage === 'number' || (column.storage === 'boxed' && column.raw.show.kind !== 'numeral');
  const step = isNumber ? numberStep(column.show, true, memory, dialect) : null;
  if (!step) return null;
  return (batch, _cells, space) => {
    const vector = batch.read(column) as NumberVector | BoxedVector;
    if (vector.present) memory.bytes.set(vector.present, space.states);
    const areDoubles = vector.storage === 'number' && step.takes === 'doubles';
    if (areDoubles) memory.copyTo(space.values, vector.values);
    const anyUnfit = !areDoubles && unbox(vector, step.takes, space, memory);
    step.run(space.values, space.count);
    return anyUnfit || memory.calls.declinedCount() > 0 ? DECLINED : null;
  };
}

/** Declines what is no integer of 64 bits, and gives whether there was any. */
function unbox(
  vector: NumberVector | BoxedVector,
  takes: NumberStep['takes'],
  space: Workspace,
  memory: KernelMemory,
): boolean {
  const { view, bytes } = memory;
  let anyUnfit = false;
  for (let row = 0, at = space.values; row < space.count; row++, at += 8) {
    const value = vector.values[row];
    if (typeof value !== 'string' && takes === 'doubles') {
      view.setFloat64(at, Number(value), true);
    } else if (typeof value === 'number' && Number.isSafeInteger(value)) {
      view.setInt32(at, value, true);
      view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
    } else if (typeof value === 'bigint' && value === BigInt.asIntN(64, value)) {
      view.setBigInt64(at, value, true);
    } else if (bytes[space.states + row] === WANTED) {
      bytes[space.states + row] = DECLINED;
      anyUnfit = true;
    }
  }
  return anyUnfit;
}

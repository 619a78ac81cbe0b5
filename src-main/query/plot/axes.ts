/** Columns as the doubles that are plotted. */
import { reusable } from '../../decode/arrays';
import type { Batch } from '../../decode/batch';
import type { RowSlice, Table } from '../../decode/table';
import type { Column } from '../../layout/column';
import { BytegridError } from '../../messages/errors';
import { nameReference } from '../../layout/expression/parse';
import type { PlotAxis } from '../../layout/view';
import { quoted } from '../../messages/wording';
import { doublesReader } from '../doubles';
import { approximation, numbersOf, type Numbers } from '../shown';
import type { PlotColumn } from './messages';

/** Some columns of one table, by name, against one x axis. They are read together. */
export interface Axes {
  x: PlotAxis;
  columns: string[];
}

/** The result is good until the next batch. It has NaN for an empty cell. */
type AxisReader = (batch: Batch) => Float64Array;

/** Throws a usage error for a column that holds no numbers. */
export function plottedNumbers(column: Column): Numbers {
  const numbers = numbersOf(column);
  if (!numbers) throw new BytegridError('usage', `${quoted(column.name)} holds no numbers, so it cannot be plotted.`);
  return numbers;
}

export function plotColumns({ columns }: Table): PlotColumn[] {
  return columns.flatMap((column): PlotColumn[] => {
    const { name, show, unit = '' } = column;
    const numbers = numbersOf(column);
    const isState = show.kind === 'enum' || show.kind === 'flags' || show.kind === 'bool';
    const isWhole = show.kind === 'integer' || show.kind === 'radix';
    const kind = isState ? 'state' : numbers?.isTime ? 'time' : isWhole ? 'whole' : 'number';
    return numbers ? [{ name, reference: nameReference(name), kind, unit }] : [];
  });
}

/** Calls `visit` for each batch of the slices, with its x values and a way to read each column's y values. */
export function readAxes(
  table: Table,
  { x, columns }: Axes,
  slices: RowSlice[],
  visit: (batch: Batch, xs: Float64Array, ys: AxisReader[]) => void,
): void {
  const readX = typeof x === 'string' ? placeReader(x) : valueReader(table.column(x.column));
  const ys = columns.map((name) => valueReader(table.column(name)));
  for (const slice of slices) for (const batch of table.batches(slice)) visit(batch, readX(batch), ys);
}

function placeReader(axis: 'row' | 'offset'): AxisReader {
  const getValues = reusable<Float64Array>(Float64Array);
  return (batch) => {
    const values = getValues(batch.count);
    if (axis === 'row') for (let i = 0; i < values.length; i++) values[i] = batch.row(i);
    else for (let i = 0; i < values.length; i++) values[i] = batch.offset(i);
    return values;
  };
}

function valueReader(column: Column): AxisReader {
  const { read, scale } = plottedNumbers(column);
  const toDoubles = doublesReader();
  const getValues = reusable<Float64Array>(Float64Array);
  if (scale.kind === 'clock') {
    const valueOf = approximation(scale);
    return (batch) => toDoubles(read(batch)).map(valueOf);
  }
  if (scale.kind !== 'whole' || (scale.factor === 1n && scale.addend === 0n && scale.places === 0)) {
    return (batch) => toDoubles(read(batch));
  }
  const { factor, addend, places } = scale;
  return (batch) =>
    scaled(toDoubles(read(batch)), Number(factor), Number(addend), 10 ** places, getValues(batch.count));
}

/** This does the sum of `approximation` in one loop, which is several times as quick as a call for each value. */
function scaled(
  entries: Float64Array,
  factor: number,
  addend: number,
  divisor: number,
  out: Float64Array,
): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = (entries[i] * factor + addend) / divisor;
  return out;
}

/** All the reading of rows that plots do. Each task gives one result for each of its columns. */
import { reusable } from '../../decode/arrays';
import { cellPreviews } from '../../decode/preview';
import { sliceLength } from '../../decode/batch';
import type { RowSlice } from '../../decode/table';
import type { Task } from '../../jobs/job';
import { grouped } from '../../messages/wording';
import { readAxes, type Axes } from './axes';
import { Boxes } from './boxes';
import { DensityBuckets, LineBuckets, PointList, Ruler, type Densities } from './buckets';
import type { PlotValue, Points, Viewport } from './messages';

export type SlicesArgs = Axes & { slices: RowSlice[] };

/** Makes the boxes of a slice that starts at `position`, cut at the multiples of `block`. */
export const boxesTask: Task<Axes & { slice: RowSlice; position: number; block: number }, Float64Array<ArrayBuffer>[]> =
  {
    name: 'plot-boxes',
    run(table, { slice, position, block, ...axes }) {
      let passed = position % block;
      const length = Math.ceil((passed + sliceLength(slice)) / block);
      const results = axes.columns.map(() => Boxes.empty(length));
      readAxes(table, axes, [slice], (batch, xs, readers) => {
        readers.forEach((read, column) => {
          const ys = read(batch);
          for (let from = 0, to: number; from < batch.count; from = to) {
            const box = Math.floor((passed + from) / block);
            to = Math.min(batch.count, (box + 1) * block - passed);
            results[column].addRun(box, xs, ys, from, to, batch);
          }
        });
        passed += batch.count;
      });
      return results.map(({ data }) => data);
    },
    transfer: (results) => results.map(({ buffer }) => buffer),
  };

export const linesTask: Task<SlicesArgs & { viewport: Viewport }, Points[]> = {
  name: 'plot-lines',
  run(table, { slices, viewport, ...axes }) {
    const ruler = new Ruler(viewport.x, viewport.width);
    const results = axes.columns.map(() => new LineBuckets(ruler));
    const getParts = reusable<Int32Array>(Int32Array);
    readAxes(table, axes, slices, (batch, xs, readers) => {
      const parts = getParts(batch.count);
      const ends: number[] = [];
      for (let i = 0; i < parts.length; i++) {
        parts[i] = ruler.partOf(xs[i]);
        if (i > 0 && parts[i] !== parts[i - 1]) ends.push(i);
      }
      ends.push(parts.length);
      readers.forEach((read, column) => {
        const ys = read(batch);
        let from = 0;
        for (const to of ends) {
          results[column].boxes.addRun(parts[from] + 1, xs, ys, from, to, batch);
          from = to;
        }
      });
    });
    return results.map(({ points }) => points);
  },
};

export const densityTask: Task<SlicesArgs & { viewport: Viewport }, Densities[]> = {
  name: 'plot-density',
  run(table, { slices, viewport, ...axes }) {
    const results = axes.columns.map(() => new DensityBuckets(viewport));
    readAxes(table, axes, slices, (batch, xs, readers) => {
      readers.forEach((read, column) => results[column].addAll(xs, read(batch), batch));
    });
    return results.map(({ points }) => points);
  },
};

/** Gives every point that can be drawn. */
export const pointsTask: Task<SlicesArgs, Points[]> = {
  name: 'plot-points',
  run(table, { slices, ...axes }) {
    const results = axes.columns.map(() => new PointList());
    readAxes(table, axes, slices, (batch, xs, readers) => {
      readers.forEach((read, column) => {
        read(batch).forEach((y, i) => {
          if (Number.isFinite(xs[i]) && Number.isFinite(y)) results[column].add(xs[i], y, batch.row(i));
        });
      });
    });
    return results.map(({ points }) => points);
  },
};

/** Reads each column at a row of its own, or at none. */
export const valuesTask: Task<Axes & { rows: (number | null)[] }, (PlotValue | null)[]> = {
  name: 'plot-values',
  run: (table, { x, columns, rows }) =>
    rows.map((row, index) => {
      if (row === null) return null;
      let value: PlotValue | null = null;
      readAxes(table, { x, columns: [columns[index]] }, [{ first: row, count: 1 }], (batch, xs, [read]) => {
        const textOf = (name: string): string | null => cellPreviews(batch, table.column(name))(0);
        const numbers = { row, x: xs[0], y: read(batch)[0] };
        const xText = typeof x === 'string' ? grouped(numbers.x) : textOf(x.column);
        value = { ...numbers, xText, yText: textOf(columns[index]) };
      });
      return value;
    }),
};

export const plotTasks: Task<never, unknown>[] = [boxesTask, linesTask, densityTask, pointsTask, valuesTask];

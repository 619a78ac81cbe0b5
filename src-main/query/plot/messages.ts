/** A plot's questions and answers as plain data. protocol.ts passes them on to the window. */
import type { Series } from '../../layout/view';

/** A stretch of an axis, with both ends included. Times are in seconds since 1970. */
export interface Span {
  from: number;
  to: number;
}

/** The part of the plane that is looked at, and how many buckets it has across and down. */
export interface Viewport {
  x: Span;
  y: Span;
  width: number;
  height: number;
}

/** A part of the window that plots. Its newest request takes the place of its earlier ones. */
export type Plotter = 'pane' | 'inspector';

export interface PlotRequest {
  plotter: Plotter;
  /** An empty list says that the plotter wants nothing more. */
  series: Series[];
  kind: 'lines' | 'scatter';
  /** The range to draw, where null asks for all that there is. Lines take no notice of `y` and `height`. */
  x: Span | null;
  y: Span | null;
  width: number;
  height: number;
  /** Whether to read as many rows as the picture needs. Otherwise the answer comes at once, and may be `rough`. */
  thorough: boolean;
  /** Whether to go on with a first pass that the user has cancelled. */
  resume: boolean;
}

/** Every point is one row's own pair of values. */
export interface Points {
  x: Float64Array;
  y: Float64Array;
  row: Float64Array;
}

/**
 * What is drawn of a series. Lines have their points in the order of x, with the nearest one beyond each side of the
 * viewport. A scatter has all its points in file order, or else one for each bucket that holds any.
 */
export interface Curve extends Points {
  /** How many rows each point stands for, in a scatter that is drawn by density. */
  density: Float64Array | null;
  /** Whether x never falls from one row to the next. */
  rising: boolean;
  /** Why the series cannot be drawn, such as that its column is gone. */
  problem: string | null;
}

export interface Plot {
  /** There is one curve for each series that was asked for. */
  curves: Curve[];
  /** The span of all the points of all the series. It is null when there are none. */
  extent: { x: Span; y: Span } | null;
  viewport: Viewport;
  /** How the first pass over the rows stands. Until it is done, a sample stands in for the rest. */
  pass: 'running' | 'stopped' | 'done';
  /** Whether a `thorough` request would show more. */
  rough: boolean;
}

/** A place on a plot: a row of one table, or a value of x. */
export type PlotPlace = { table: string; row: number } | { x: number };

/** A series at one row. The numbers are NaN where there is nothing to draw, and the texts are the cells' own. */
export interface PlotValue {
  row: number;
  x: number;
  y: number;
  xText: string | null;
  yText: string | null;
}

/** A column that can be plotted. A `state` is an enum, flags or a bool. */
export interface PlotColumn {
  name: string;
  /** The column's name as it is written in a filter. */
  reference: string;
  kind: 'number' | 'whole' | 'time' | 'state';
  unit: string;
}

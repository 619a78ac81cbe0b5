/** What the window does with a file's tables: their filters, sorts and plot. Reading a file takes no notice of it. */

/** A row's number, the offset of its record in the file, or its value in a column. */
export type PlotAxis = 'row' | 'offset' | { column: string };

/** One column of one table against an x axis, over the rows that pass that table's filter. */
export interface Series {
  table: string;
  column: string;
  x: PlotAxis;
}

export interface SeriesSetup extends Series {
  /** In a stacked plot, series with the same number share a y axis, and lower numbers lie higher. */
  lane: number;
  /** An index into the window's colours, which repeat. */
  colour: number;
}

export const PLOT_STYLES = ['stacked', 'overlaid', 'scatter', 'track'] as const;

export type PlotStyle = (typeof PLOT_STYLES)[number];

export interface PlotSetup {
  style: PlotStyle;
  /** In a scatter or a track of several series, the first is the x axis of the others. */
  series: SeriesSetup[];
}

export interface Sort {
  column: string;
  descending: boolean;
}

/** The filter and the sort of one table. An empty filter is none. */
export interface TableChoice {
  table: string;
  filter: string;
  sort: Sort | null;
}

/** What a layout keeps, for the window to start each of its files with. */
export interface LayoutView {
  tables?: TableChoice[];
  plot?: PlotSetup;
}

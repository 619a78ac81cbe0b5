import type {
  ColumnInfo,
  PlotAxis,
  PlotSetup,
  PlotStyle,
  Renaming,
  Series,
  SeriesSetup,
  Span,
} from '../../src-main/protocol';
import { colourNumberIn, COLOURS } from '../field-colour';
import { doc } from '../state/document.svelte';
import { clockOf, isPlottable, plotColumns } from './columns.svelte';

const EASTING = /^(.*[._])?(lon|lng|long|longitude|easting|x)$/i;

/** What the user has chosen to plot, and how. Columns are added from the table on show. */
class Plots {
  series = $state.raw<SeriesSetup[]>([]);
  style = $state<PlotStyle>('stacked');
  hidden = $state(false);
  /** Whether the pane takes the room of the other panes. */
  large = $state(false);
  /** An axis that is null shows all there is. Only a scatter or a track zooms in y. */
  zoom = $state.raw<{ x: Span | null; y: Span | null }>({ x: null, y: null });
  /** The column whose heading is being dragged. */
  dragged = $state.raw<ColumnInfo | null>(null);

  /** The name of the table in the grid, or an empty string if there is none. */
  readonly shownTable = $derived(doc.tableName ?? '');
  readonly shown = $derived(this.series.length > 0 && !this.hidden && doc.table !== null);
  readonly isLarge = $derived(this.shown && this.large);
  readonly setup: PlotSetup | undefined = $derived(
    this.series.length > 0 ? { style: this.style, series: this.series } : undefined,
  );
  readonly kind = $derived(this.style === 'scatter' || this.style === 'track' ? 'scatter' : 'lines');
  /** The series that is the x axis of the others, which is the first in a scatter or a track of several series. */
  readonly across = $derived(this.kind === 'scatter' && this.series.length > 1 ? this.series[0] : null);
  /** The series that are drawn, and what the main process is asked for each. */
  readonly drawn = $derived(this.across ? this.series.slice(1) : this.series);
  readonly asked: Series[] = $derived(
    this.drawn.map(({ table, column, x }) => ({ table, column, x: this.across ? { column: this.across.column } : x })),
  );
  readonly tables = $derived([...new Set(this.series.map(({ table }) => table))]);
  /** The indexes in `drawn` of each lane's series, from the top down. */
  readonly lanes = $derived.by(() => {
    const numbers = this.drawn.map(({ lane }) => (this.style === 'stacked' ? lane : 0));
    return [...new Set(numbers)]
      .sort((a, b) => a - b)
      .map((lane) => [...numbers.keys()].filter((index) => numbers[index] === lane));
  });

  restore(setup: PlotSetup | undefined, hidden = false): void {
    this.series = setup?.series ?? [];
    this.style = setup?.style ?? 'stacked';
    this.hidden = hidden;
    this.showAll();
  }

  /** Shows the plot that a layout keeps. The zoom stays if that is the plot there is. */
  takeUp(setup: PlotSetup): void {
    if (JSON.stringify(setup) !== JSON.stringify(this.setup)) this.restore(setup);
  }

  find({ name }: Pick<ColumnInfo, 'name'>): SeriesSetup | undefined {
    return this.series.find(({ table, column }) => table === doc.tableName && column === name);
  }

  /** Gives each column a lane of its own, or puts it in the lane of the series `beside`. */
  add(columns: ColumnInfo[], beside?: SeriesSetup): void {
    this.hidden = false;
    for (const column of columns.filter(isPlottable)) {
      const known = this.find(column);
      if (!known) this.#append(column, beside?.lane ?? this.#newLane);
      else if (beside) this.moveTo(known, beside);
    }
  }

  remove(series: SeriesSetup): void {
    if (series === this.across || (this.across && this.series.length === 2)) this.showAll();
    this.series = this.series.filter((other) => other !== series);
    if (this.series.length === 0) this.clear();
  }

  clear(): void {
    this.restore(undefined);
    this.large = false;
  }

  /** Moves a series into the lane of another, or with null into a new lane at the bottom. */
  moveTo(series: SeriesSetup, beside: SeriesSetup | null): void {
    const lane = beside?.lane ?? this.#newLane;
    this.series = this.series.map((other) => (other === series ? { ...other, lane } : other));
  }

  setStyle(style: PlotStyle): void {
    const { kind } = this;
    this.style = style;
    if (this.kind === kind) return;
    this.showAll();
    // A map has east to the right, whichever column was added first.
    const east = this.across && this.series.length === 2 && this.series.find(({ column }) => EASTING.test(column));
    if (east) this.#putFirst(east);
  }

  /** Sets the x axis of one table's series, and of the other tables' where they have that axis too. */
  setAxis(table: string, x: PlotAxis): void {
    const takes = (other: string): boolean => other === table || plotColumns.has(other, x);
    this.series = this.series.map((series) => (takes(series.table) ? { ...series, x } : series));
    this.showAll();
  }

  /** Makes a column of the first series' table the x axis of a scatter. One that is plotted swaps with the old axis. */
  setAcross(column: string): void {
    const [first] = this.series;
    const known = this.series.find((series) => series.table === first.table && series.column === column);
    if (known) this.#putFirst(known);
    else this.series = [{ ...first, column, lane: this.#newLane, colour: this.#freeColour(0) }, ...this.drawn];
    this.showAll();
  }

  /** Goes on with columns that have new names. */
  rename(columns: Renaming['columns']): void {
    const renamed = (table: string, column: string): { table: string; column: string } =>
      columns.find(({ from }) => from.table === table && from.column === column)?.to ?? { table, column };
    this.series = this.series.map(({ table, column, x, ...rest }) => ({
      ...renamed(table, column),
      x: typeof x === 'string' ? x : { column: renamed(table, x.column).column },
      ...rest,
    }));
  }

  showAll(): void {
    this.zoom = { x: null, y: null };
  }

  get #newLane(): number {
    return Math.max(-1, ...this.series.map(({ lane }) => lane)) + 1;
  }

  #putFirst(series: SeriesSetup): void {
    this.series = [series, ...this.series.filter((other) => other !== series)];
  }

  #append(column: ColumnInfo, lane: number): void {
    const table = this.shownTable;
    if (this.kind === 'scatter') this.showAll();
    const colour = this.#freeColour(colourNumberIn(doc.layout?.[doc.sectionOf(table)], column.field));
    const x = this.#axisFor(table, column);
    const others = this.series.map((series) => (x === 'offset' ? { ...series, x } : series));
    if (x === 'offset' && this.series[0].x !== x) this.showAll();
    this.series = [...others, { table, column: column.name, x, lane, colour }];
  }

  /** Tables that share no clock are lined up by where their records lie in the file. */
  #axisFor(table: string, column: ColumnInfo): PlotAxis {
    const summary = doc.shown?.summary;
    // A summary's rows rise along its first key, and lie nowhere in the file.
    const [key] = doc.columns;
    const keyClock = summary?.keys.length && (key.kind === 'number' || key.kind === 'time') ? key.name : undefined;
    const clock = keyClock ?? clockOf(doc.columns);
    const first = this.series.find((series) => series.table === table) ?? this.series.at(0);
    if (!first) return clock === undefined || clock === column.name ? 'row' : { column: clock };
    const { x } = first;
    if (first.table === table) return x;
    if (typeof x === 'string') return summary ? 'row' : 'offset';
    if (doc.columns.some((other) => other.name === x.column && isPlottable(other))) return x;
    const areTimes = plotColumns.kindOf(first.table, x) === 'time' && doc.columns.some(({ kind }) => kind === 'time');
    return areTimes && clock !== undefined ? { column: clock } : 'offset';
  }

  /** A series has its column's colour, unless another has taken that. */
  #freeColour(preferred: number): number {
    const colours = Array.from({ length: COLOURS }, (_, step) => (preferred + step) % COLOURS);
    const uses = colours.map((colour) => this.series.filter((series) => series.colour === colour).length);
    return colours[uses.indexOf(Math.min(...uses))];
  }
}

export const plots = new Plots();

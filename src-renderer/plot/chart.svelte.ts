import { untrack } from 'svelte';
import type { PlotValue, Series, Span } from '../../src-main/protocol';
import { fieldColour } from '../field-colour';
import { clamp } from '../numbers';
import { doc } from '../state/document.svelte';
import { place } from '../state/place.svelte';
import { selection } from '../state/selection.svelte';
import { isPlottable, plotColumns } from './columns.svelte';
import { PlotFetcher } from './fetcher.svelte';
import { Readout } from './readout.svelte';
import { sceneOf, type Scene, type Trace } from './scene';
import { plots } from './setup.svelte';
import { atLeast, fitted, includes, padded, part, shareOf } from './spans';

/** A bucket of a scatter is this many pixels wide and high. */
const SCATTER_BUCKET = 2;
const SCATTER_MARGIN = 0.03;
const MOST_BUCKETS = 2048;
const FEWEST_ROWS = 4;
/** A followed file with fewer rows than this is shown whole, as a window of that width would be of no use. */
const FEWEST_SCROLLED_ROWS = 200;
/** This is time enough for the plot to hear of the rows that the grid passed through. */
const PICK_MS = 150;
const UNIT_SPAN = { from: 0, to: 1 };

/** A drawn point that the pointer or the keys have chosen. `trace` is its series' index in `plots.drawn`. */
export interface Pointed {
  trace: number;
  row: number;
  x: number;
  y: number;
}

/** The plot as the pane shows it: its scene, its cursors, and its ties to the grid. Make it while the pane starts. */
export class Chart {
  width = $state(0);
  height = $state(0);
  pointed = $state.raw<Pointed | null>(null);
  /** On its way to a point of another table the grid passes through other rows, which the plot must not follow. */
  #picksUnderWay = 0;

  readonly fetcher = new PlotFetcher('pane', () => {
    if (this.width === 0) return null;
    const { asked: series, kind, zoom } = plots;
    const buckets = (pixels: number): number => clamp(Math.round(pixels), 1, MOST_BUCKETS);
    if (kind === 'lines') return { series, kind, x: zoom.x, y: null, width: buckets(this.width), height: 1 };
    const width = buckets(this.width / SCATTER_BUCKET);
    return { series, kind, ...zoom, width, height: buckets(this.height / SCATTER_BUCKET) };
  });

  readonly traces: Trace[] = $derived(
    plots.drawn.map(({ table, column, colour }, index) => {
      const kind = plotColumns.kindOf(table, { column });
      return {
        index,
        label: plots.tables.length > 1 ? `${table}.${column}` : column,
        unit: plotColumns.find(table, column)?.unit ?? '',
        colour: fieldColour(colour),
        kind,
        stepped: plotColumns.find(table, column)?.kind === 'state',
        drawn: this.fetcher.drawn(plots.asked[index], plots.kind),
      };
    }),
  );

  /** All that there is to see, or null while that is not known or is nothing. */
  readonly whole = $derived.by(() => {
    const extent = this.traces.some(({ drawn }) => drawn) ? this.fetcher.plot?.extent : null;
    const margin = plots.kind === 'lines' ? 0 : SCATTER_MARGIN;
    return extent ? { x: padded(extent.x, margin), y: padded(extent.y, margin) } : null;
  });

  readonly xKind = $derived(
    plots.asked.length > 0 ? plotColumns.kindOf(plots.asked[0].table, plots.asked[0].x) : 'whole',
  );
  readonly isZoomed = $derived(plots.zoom.x !== null || plots.zoom.y !== null);

  readonly scene: Scene = $derived.by(() => {
    const { width, height, xKind, whole } = this;
    const x = plots.zoom.x ?? whole?.x ?? UNIT_SPAN;
    const y = plots.kind === 'lines' ? null : (plots.zoom.y ?? whole?.y ?? null);
    const lanes = plots.lanes.map((indexes) => indexes.map((index) => this.traces[index]));
    const scene = sceneOf(lanes, { style: plots.style, width, height, x, xKind, y });
    return whole ? scene : { ...scene, xTicks: [] };
  });

  /** The grid's row has a place on the plot even if its table is not plotted, as long as that table has the x axis. */
  readonly #gridSeries: Series[] = $derived.by(() => {
    const x = plots.asked.at(0)?.x;
    if (!x || x === 'row' || plots.kind === 'scatter' || plots.tables.includes(plots.shownTable)) return [];
    const column = doc.columns.find((other) => isPlottable(other) && (x === 'offset' || other.name === x.column));
    return column ? [{ table: plots.shownTable, column: column.name, x }] : [];
  });

  readonly #pass = $derived(this.fetcher.plot?.pass);
  readonly #atGrid = new Readout(
    () => {
      const row = selection.detail?.row;
      if (row === undefined) return null;
      return { series: [...plots.asked, ...this.#gridSeries], place: { table: plots.shownTable, row } };
    },
    () => this.#pass,
  );
  readonly #atPointer = new Readout(
    () => {
      const series = this.pointed && plots.asked[this.pointed.trace];
      return this.pointed && series
        ? { series: plots.asked, place: { table: series.table, row: this.pointed.row } }
        : null;
    },
    () => this.#pass,
  );

  /** The grid's current row on the plot. */
  readonly current: PlotValue | null = $derived.by(() => {
    const index = [...plots.asked, ...this.#gridSeries].findIndex(({ table }) => table === plots.shownTable);
    return this.#atGrid.values?.[index] ?? null;
  });
  /** Each series' value at the pointer, or else at the grid's current row. */
  readonly values = $derived((this.pointed ? this.#atPointer.values : null) ?? this.#atGrid.values ?? []);
  /** The value that says where the cursor is. */
  readonly cursor = $derived((this.pointed && this.#atPointer.values?.[this.pointed.trace]) ?? this.current);

  constructor() {
    plotColumns.follow(() => plots.tables);
    $effect(() => {
      void plots.asked;
      this.pointed = null;
    });
    this.#followGrid();
    this.#followFile();
  }

  /** Shows these spans, as far as there is anything in them. Moving away from the end stops following the file. */
  show(x: Span, y?: Span): void {
    const { whole } = this;
    if (!whole) return;
    plots.zoom = {
      x: fitted(atLeast(x, this.xKind === 'whole' ? FEWEST_ROWS : 0), whole.x),
      y: y && plots.kind === 'scatter' ? fitted(atLeast(y, 0), whole.y) : plots.zoom.y,
    };
    if (plots.kind === 'lines' && plots.zoom.x && shareOf(plots.zoom.x, whole.x.to) > 1.01) place.follow = false;
  }

  /** Pans a point into the middle, unless it is in view. */
  reveal({ x, y }: { x: number; y: number }): void {
    const centred = (span: Span, value: number): Span => {
      const share = shareOf(span, value);
      return Number.isFinite(value) && !includes(span, value) ? part(span, share - 0.5, share + 0.5) : span;
    };
    const { x: xSpan, y: ySpan } = plots.zoom;
    if ((xSpan && centred(xSpan, x) !== xSpan) || (ySpan && centred(ySpan, y) !== ySpan)) {
      this.show(centred(this.scene.x, x), ySpan ? centred(ySpan, y) : undefined);
    }
  }

  /** Selects the cell of a point in the grid. */
  async pick({ trace, row }: Pointed): Promise<void> {
    const { table, column } = plots.asked[trace];
    this.#picksUnderWay++;
    await doc.showTable(table);
    await selection.goToRow(row);
    const index = doc.columns.findIndex(({ name }) => name === column);
    if (index >= 0 && plots.shownTable === table) selection.selectColumn(index);
    setTimeout(() => this.#picksUnderWay--, PICK_MS);
  }

  /** A move to another row in the grid brings that row into view. */
  #followGrid(): void {
    // A new filter or sort moves the grid to its top, which is no reason to leave the range that is looked at.
    const order = $derived(JSON.stringify([doc.filter, doc.status.sort, doc.tableName]));
    let isAtNewTop = true;
    $effect(() => {
      void order;
      isAtNewTop = true;
    });
    $effect(() => {
      if (selection.position > 0) isAtNewTop = false;
    });
    let last: string | undefined;
    $effect(() => {
      const { current } = this;
      const key = current && `${current.row} ${current.x}`;
      if (!key || key === last) return;
      untrack(() => {
        const stays = last === undefined || this.#picksUnderWay > 0 || (isAtNewTop && selection.position === 0);
        if (!stays) this.reveal(current);
      });
      last = key;
    });
  }

  /** While the file is followed, the plot keeps its width and scrolls with the file's end. */
  #followFile(): void {
    const isFollowing = $derived(place.follow && plots.kind === 'lines' && this.#pass === 'done');
    let wasFollowing = false;
    $effect(() => {
      const whole = isFollowing ? this.whole?.x : undefined;
      untrack(() => {
        const starts = !wasFollowing && doc.positions >= FEWEST_SCROLLED_ROWS;
        const span = plots.zoom.x ?? (starts ? whole : undefined);
        wasFollowing = place.follow && (wasFollowing || whole !== undefined);
        if (!whole || !span || plots.zoom.x?.to === whole.to) return;
        plots.zoom = { x: { from: whole.to - (span.to - span.from), to: whole.to }, y: null };
      });
      void place.follow;
    });
  }
}

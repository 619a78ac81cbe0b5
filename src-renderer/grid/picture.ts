/** Gathers what the grid draws into one value, which is called its picture. */
import type { ColumnInfo } from '../../src-main/protocol';
import { doc } from '../state/document.svelte';
import type { Cells, CellText } from './cells.svelte';
import { gridColumns } from './columns.svelte';
import type { Viewport } from './viewport.svelte';

export interface PictureColumn {
  column: number;
  slot: number;
  info: ColumnInfo;
  width: number;
  /** How many characters from the right the column's decimal points stand. */
  point: number;
  /** The index of the column's cell among a row's cells. */
  index: number;
}

export interface PictureRow {
  position: number;
  row: number | undefined;
  /** Whether the row's record is damaged or fails a check. */
  invalid: boolean;
  cells: CellText[];
}

/** All that the grid draws at one moment, so that headings, widths and cells change together. */
export interface Picture {
  epoch: number;
  loaded: boolean;
  gutter: number;
  fixed: PictureColumn[];
  scrolling: PictureColumn[];
  /** Where the first scrolling column starts among those that scroll, in pixels. */
  start: number;
  rows: PictureRow[];
}

/**
 * Lists the columns in view, from the left. They are kept apart from the rows, so that scrolling down redraws only
 * text.
 */
export function columnsOnScreen({ fixedSlots, fromSlot, toSlot }: Viewport): PictureColumn[] {
  const { slots, edges } = gridColumns;
  const scrolling = Array.from({ length: Math.max(0, toSlot - fromSlot) }, (_, i) => fromSlot + i);
  return [...Array(fixedSlots).keys(), ...scrolling].map((slot, index) => {
    const column = slots[slot];
    const width = edges[slot + 1] - edges[slot];
    return { column, slot, info: doc.columns[column], width, point: gridColumns.pointOf(column), index };
  });
}

export function takePicture(viewport: Viewport, shown: PictureColumn[], cells: Cells): Picture {
  const { from, to, gutter, fixedSlots } = viewport;
  const columns = shown.map(({ column }) => column);
  const length = columns.length > 0 ? to - from : 0;
  const rows = Array.from({ length }, (_, i) => ({ position: from + i, ...cells.read(from + i, columns) }));
  return {
    epoch: doc.epoch,
    loaded: rows.length > 0 ? rows.every((row) => !row.cells.includes(undefined)) : viewport.measured && doc.complete,
    gutter,
    fixed: shown.slice(0, fixedSlots),
    scrolling: shown.slice(fixedSlots),
    start: gridColumns.edges[viewport.fromSlot] - viewport.fixedWidth,
    rows,
  };
}

import type { Page, Reply } from '../../src-main/protocol';
import { call } from '../bridge';
import { doc } from '../state/document.svelte';
import { notices } from '../state/notices.svelte';
import { TileCache, tilesAround, type TileRequest } from '../viewport/tile-cache';
import { oneLine } from '../one-line';
import { gridColumns } from './columns.svelte';

const TILE_ROWS = 64;
const TILE_COLUMNS = 32;

/** A cell's text. It is undefined for a cell that has not been loaded, and null for an empty one. */
export type CellText = string | null | undefined;

function group(column: number): number {
  return Math.floor(column / TILE_COLUMNS);
}

function groupsOf(columns: number[]): number[] {
  return columns.map(group).filter((each, index, all) => all.indexOf(each) === index);
}

/** The cells of the current epoch that have been fetched. */
export class Cells {
  #arrivals = $state(0);
  #cache = new TileCache<Page>({ loaded: () => this.#arrivals++, failed: (fault) => notices.report(fault) });

  /** The record's number and the given columns' cells at a position. */
  read(position: number, columns: number[]): { row: number | undefined; invalid: boolean; cells: CellText[] } {
    void this.#arrivals;
    const { epoch } = doc;
    const band = Math.floor(position / TILE_ROWS);
    const index = position % TILE_ROWS;
    let row: number | undefined;
    let invalid = false;
    const cells = columns.map((column) => {
      const page = this.#cache.get(epoch, `${band}:${group(column)}`);
      row ??= page?.rows[index];
      invalid ||= page?.invalid[index] ?? false;
      return page?.cells[index]?.[column % TILE_COLUMNS];
    });
    return { row, invalid, cells };
  }

  /** Fetches what is on screen, and then what a little scrolling would bring. */
  want(from: number, to: number, columns: number[], nearColumns: number[]): void {
    const { on, near } = tilesAround(from, to, TILE_ROWS, doc.positions);
    const requests = (bands: number[], wanted: number[]): TileRequest<Page>[] =>
      bands.flatMap((band) => groupsOf(wanted).map((each) => this.#request(band, each)));
    this.#cache.want(doc.epoch, [...requests(on, columns), ...requests(on, nearColumns), ...requests(near, columns)]);
  }

  release(): void {
    this.#cache.want(doc.epoch, []);
  }

  #request(band: number, columnGroup: number): TileRequest<Page> {
    const from = band * TILE_ROWS;
    const to = Math.min(from + TILE_ROWS, doc.positions);
    const first = columnGroup * TILE_COLUMNS;
    const columns = Array.from({ length: Math.min(TILE_COLUMNS, doc.columns.length - first) }, (_, i) => first + i);
    return { key: `${band}:${columnGroup}`, stamp: to, fetch: () => fetchPage(from, to, columns) };
  }
}

/** Fits the columns before the cells show, so that no number is ever seen cut short. */
async function fetchPage(from: number, to: number, columns: number[]): Promise<Reply<Page>> {
  const { epoch } = doc;
  const reply = await call('page', { from, to, columns });
  if (!reply.ok || reply.value.epoch !== epoch || epoch !== doc.epoch) return reply;
  const cells = reply.value.cells.map((record) => record.map((text) => text && oneLine(text)));
  for (const [index, column] of columns.entries()) {
    gridColumns.fit(
      column,
      cells.map((record) => record[index]),
    );
  }
  return { ok: true, value: { ...reply.value, cells } };
}

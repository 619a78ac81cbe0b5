import type { CellDetail, Location, RowLink } from '../../src-main/protocol';
import { call } from '../bridge';
import { clamp, grouped } from '../numbers';
import { doc } from './document.svelte';
import { focusData } from './focus';
import { attempt, notices } from './notices.svelte';

export interface Cell {
  position: number;
  column: number;
}

/** A range runs from where it was begun to where it was drawn, and includes both ends. */
export interface Range<End> {
  anchor: End;
  corner: End;
}

/** The current cell and the current byte. The one that the user picked last leads, and the other follows it. */
class Selection {
  /** Kept as asked for, so the place comes back when a table that shrank for a moment grows again. */
  wanted = $state.raw<Cell>({ position: 0, column: 0 });
  /** The byte under the cursor in the byte pane: the current cell's first, unless the user picked another. */
  offset = $state(0);
  /** The current cell's detail. It is null while there is no current cell, or the current byte is in none. */
  detail = $state.raw<CellDetail | null>(null);
  /** The selected cells. This is null when only the current cell or byte is selected. */
  cells = $state.raw<Range<Cell> | null>(null);
  bytes = $state.raw<Range<number> | null>(null);
  /** These are replaced whenever the grid, or the byte pane, should scroll to show a cell or a byte. */
  cellToShow = $state.raw<Cell | null>(null);
  byteToShow = $state.raw<{ offset: number } | null>(null);

  readonly position = $derived(clamp(this.wanted.position, 0, doc.positions - 1));
  /** An index into `doc.columns`; null while there are none. */
  readonly column = $derived(doc.columns.length > 0 ? Math.min(this.wanted.column, doc.columns.length - 1) : null);

  #leader = $state.raw<{ kind: 'cell' | 'byte'; shown: boolean }>({ kind: 'cell', shown: true });
  readonly #cellExists = $derived(this.wanted.position < doc.positions || (doc.complete && doc.positions > 0));
  /** The table that the current byte has led to, while it is on its way. */
  #awaitedTable: string | null = null;
  #latestRequest = 0;

  /** The bytes that the user drew, `from` up to but not including `to`, or else the current byte. */
  readonly byteRange = $derived.by(() => {
    const { anchor, corner } = this.bytes ?? { anchor: this.offset, corner: this.offset };
    return { from: Math.min(anchor, corner), to: Math.min(Math.max(anchor, corner) + 1, doc.size) };
  });

  selectCell(cell: Cell): void {
    this.selectInPlace(cell);
    this.cellToShow = { ...cell };
  }

  selectColumn(column: number): void {
    this.selectCell({ position: this.wanted.position, column });
  }

  /** Selects a cell without scrolling the grid to it. */
  selectInPlace(cell: Cell): void {
    this.wanted = cell;
    this.cells = this.bytes = null;
    this.#leader = { kind: 'cell', shown: false };
  }

  /** Takes up the current cell of a table that has come on show. If a byte led there, the byte still leads. */
  enterTable(cell: Cell): void {
    this.detail = this.cells = this.cellToShow = null;
    if (this.#awaitedTable !== null && this.#awaitedTable === doc.tableName) this.wanted = cell;
    else this.selectInPlace(cell);
    this.#awaitedTable = null;
  }

  /** Goes to related rows of another table. A record is also marked among the bytes, and several rows are selected. */
  async follow({ table, first, count, bytes, filter }: RowLink): Promise<void> {
    if (filter !== undefined) {
      await doc.showTable(table);
      await attempt('setFilter', { filter });
      return focusData();
    }
    // Records that have no columns of their own are in no list of tables, and only their bytes can be shown.
    const isListed = doc.tables.some(({ name }) => name === table);
    if (isListed) await doc.showTable(table);
    const isThere = isListed && (await this.goToRow(first));
    const { position } = this.wanted;
    if (isThere && count > 1 && !doc.filter && !doc.status.sort) {
      const corner = { position: position + count - 1, column: doc.columns.length - 1 };
      this.cells = { anchor: { position, column: 0 }, corner };
    }
    if (bytes?.length) this.bytes = { anchor: bytes.offset + bytes.length - 1, corner: bytes.offset };
    focusData();
  }

  /** Selects a row of the table on show and scrolls to it, or says that the filter leaves it out. Gives whether it did. */
  async goToRow(row: number): Promise<boolean> {
    const location = await attempt('locate', { row });
    if (!location) return false;
    if (location.position !== null) this.selectCell(this.#cellAt(location.position, location));
    else notices.show(`Row ${grouped(row)} is not among the rows shown.`);
    return location.position !== null;
  }

  /** Selects a byte, and the cell that holds it if there is one, in whichever table that is. */
  goToOffset(offset: number): void {
    this.offset = offset;
    this.cells = this.bytes = null;
    this.byteToShow = { offset };
    this.#leader = { kind: 'byte', shown: false };
  }

  /** Keeps the follower in step, also when the table changes. The shell calls it once. */
  link(): void {
    $effect(() => {
      void doc.epoch;
      const request = ++this.#latestRequest;
      if (this.column === null) this.detail = null;
      else if (this.#leader.kind === 'byte') void this.#followByte(request, this.offset);
      else if (this.#cellExists) void this.#followCell(request, { position: this.position, column: this.column });
      else this.detail = null;
    });
  }

  async #followCell(request: number, cell: Cell): Promise<void> {
    const reply = await call('cell', cell);
    if (request !== this.#latestRequest) return;
    this.detail = reply.ok ? reply.value : null;
    // A summary's cells have no bytes.
    if (!reply.ok || doc.shown?.kind === 'summary') return;
    const { offset } = reply.value;
    if (!this.#leader.shown || offset !== this.offset) this.byteToShow = { offset };
    this.#leader.shown = true;
    this.offset = offset;
  }

  async #followByte(request: number, offset: number): Promise<void> {
    const located = await call('locate', { offset });
    const table = located.ok ? located.value.table : null;
    // Only the user's own choice of a byte leads to another table: an edit to the layout does not.
    if (request === this.#latestRequest && table !== null && table !== doc.tableName && !this.#leader.shown) {
      this.#awaitedTable = table;
      return doc.showTable(table);
    }
    const cell =
      located.ok && located.value.position !== null ? this.#cellAt(located.value.position, located.value) : null;
    const reply = cell && (await call('cell', cell));
    if (request !== this.#latestRequest) return;
    this.detail = reply?.ok ? reply.value : null;
    if (cell) this.wanted = cell;
    if (cell && !this.#leader.shown) this.cellToShow = cell;
    this.#leader.shown = true;
  }

  #cellAt(position: number, { column }: Location): Cell {
    return { position, column: column ?? this.column ?? 0 };
  }
}

export const selection = new Selection();

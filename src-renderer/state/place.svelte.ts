import { untrack } from 'svelte';
import type { ColumnInfo, Place, TablePlace } from '../../src-main/protocol';
import { call, listen } from '../bridge';
import { plots } from '../plot/setup.svelte';
import { doc } from './document.svelte';
import { selection } from './selection.svelte';

export type ColumnSettings = Omit<Place['columns'][number], 'name'>;

const REMEMBER_MS = 250;
/** Places are kept for so many tables, the last that were shown. */
const MOST_TABLES = 200;
const START: TablePlace = { top: 0, position: 0, column: 0, columns: [] };

/** Where the user is in each table and how they arranged its columns, which outlasts layout edits and the window. */
class UserPlace {
  /** The first position on screen, as asked for. It may lie past the end of a table that is short for the moment. */
  top = $state(0);
  follow = $state(false);
  /** The settings by column name. The map is replaced as a whole, since a change may touch thousands. */
  columns = $state.raw<ReadonlyMap<string, ColumnSettings>>(new Map());
  /** The table that `top`, `columns` and the current cell are of. */
  #table = $state<string | null>(null);
  /** The places in the tables that are not on show. */
  #others = $state.raw<NonNullable<Place['others']>>([]);

  readonly #arranged = $derived(
    [...this.columns]
      .filter(([, { width, hidden, pinned }]) => width || hidden || pinned)
      .map(([name, settings]) => ({ name, ...settings })),
  );

  get #here(): TablePlace {
    return { top: this.top, ...selection.wanted, columns: this.#arranged };
  }

  arrange(columns: ColumnInfo[], change: ColumnSettings): void {
    const changed = columns.map(({ name }) => [name, { ...this.columns.get(name), ...change }] as const);
    this.columns = new Map([...this.columns, ...changed]);
  }

  /** Restores the place when a file opens, keeps it through changes to the table, and saves it. Called once. */
  keep(): void {
    $effect(() => listen('opened', ({ place }) => this.#restore(place)));
    $effect(() => listen('plot', (setup) => plots.takeUp(setup)));
    this.#keepColumn();
    this.#keepRow();
    this.#keepTable();
    this.#remember();
  }

  #restore(place: Place | null): void {
    const { byteOffset = 0, follow = false, others = [], table = doc.tableName } = place ?? {};
    this.follow = follow;
    plots.restore(place?.plot, place?.plot?.hidden);
    this.#others = others;
    this.#table = table;
    this.#take(place ?? START);
    if (doc.tableName !== null && doc.tableName !== table) this.#moveTo(doc.tableName);
    selection.offset = byteOffset;
    selection.cellToShow = null;
    selection.byteToShow = { offset: byteOffset };
  }

  #take({ top, position, column, columns }: TablePlace): void {
    this.top = top;
    this.columns = new Map(columns.map(({ name, ...settings }) => [name, settings]));
    selection.enterTable({ position, column });
  }

  #moveTo(table: string): void {
    const left = this.#table === null ? [] : [{ ...this.#here, table: this.#table }];
    this.#take(this.#others.find((other) => other.table === table) ?? START);
    this.#others = [...this.#others.filter((other) => other.table !== table), ...left].slice(-MOST_TABLES);
    this.#table = table;
  }

  /** Each table has a place of its own, which stays with it when it is renamed. */
  #keepTable(): void {
    const switched = switchWatcher();
    $effect.pre(() => {
      const table = doc.tableName;
      const isAnother = switched();
      untrack(() => {
        if (table === null || table === this.#table) return;
        if (isAnother) this.#moveTo(table);
        else this.#table = table;
      });
    });
  }

  /** The current column keeps its name when fields are added, removed or moved. */
  #keepColumn(): void {
    let before: ColumnInfo[] = [];
    const switched = switchWatcher();
    $effect.pre(() => {
      const { columns } = doc;
      if (switched()) before = columns;
      untrack(() => {
        const name = before[selection.wanted.column]?.name;
        const column = columns.findIndex((other) => other.name === name);
        if (column >= 0) selection.wanted = { ...selection.wanted, column };
        if (columns.length !== before.length) selection.cells = null;
      });
      before = columns;
    });
  }

  /** A new filter or order starts at its top. Going back to the plain file shows the current row among its own. */
  #keepRow(): void {
    const order = $derived(doc.filter + (doc.status.sort ? JSON.stringify(doc.status.sort) : ''));
    let before = '';
    // It outlasts a view with no rows: a filter that matches nothing, or a sort that is cancelled.
    let last = { row: 0, line: 0 };
    $effect.pre(() => {
      const row = selection.detail?.row;
      if (row !== undefined) last = { row, line: untrack(() => Math.max(0, selection.wanted.position - this.top)) };
    });
    const switched = switchWatcher();
    $effect.pre(() => {
      if (switched()) [before, last] = [order, { row: 0, line: 0 }];
      if (order === before) return;
      before = order;
      untrack(() => {
        const position = order === '' ? last.row : 0;
        this.top = Math.max(0, position - last.line);
        selection.selectCell({ position, column: selection.wanted.column });
      });
    });
  }

  #remember(): void {
    let unsaved: Place | null = null;
    const save = (): void => {
      if (unsaved) void call('rememberPlace', { place: unsaved });
      unsaved = null;
    };
    $effect(() => {
      if (!doc.opened || !doc.hasFile) return;
      // The main process stores the filters and sorts with the place.
      void doc.epoch;
      if (!unsaved) setTimeout(save, REMEMBER_MS);
      unsaved = {
        ...this.#here,
        byteOffset: selection.offset,
        follow: this.follow,
        table: (doc.tables.length > 1 && this.#table) || undefined,
        others: this.#others,
        plot: plots.setup && { ...plots.setup, hidden: plots.hidden },
      };
    });
    window.addEventListener('beforeunload', save);
  }
}

/** Gives a function for an effect, which tells whether another table has come on show since it was last called. */
function switchWatcher(): () => boolean {
  let seen = doc.switches;
  return () => seen !== (seen = doc.switches);
}

export const place = new UserPlace();

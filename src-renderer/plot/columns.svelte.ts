import { SvelteMap } from 'svelte/reactivity';
import type { ColumnInfo, PlotAxis, PlotColumn } from '../../src-main/protocol';
import { call } from '../bridge';
import { doc } from '../state/document.svelte';
import type { AxisKind } from './ticks';

/** These are the names that loggers give a counter of time. */
const CLOCK_NAME =
  /^(t|ts|time|(time_?)?stamp|uptime|elapsed|ticks?|millis|micros|sec(ond)?s)?_?(s|ms|us|ns|boot_ms)?$/i;

export function isPlottable({ kind }: ColumnInfo): boolean {
  return kind !== 'text' && kind !== 'bytes' && kind !== 'list';
}

/** The column that a table's rows most likely rise along: its first time, or else a counter with a telling name. */
export function clockOf(columns: Pick<ColumnInfo, 'name' | 'kind'>[]): string | undefined {
  const isCounter = ({ name, kind }: (typeof columns)[number]): boolean => kind === 'number' && CLOCK_NAME.test(name);
  return (columns.find(({ kind }) => kind === 'time') ?? columns.find(isCounter))?.name;
}

export function axisName(axis: PlotAxis): string {
  return typeof axis === 'string' ? { row: 'row', offset: 'byte offset' }[axis] : axis.column;
}

/** The columns that can be plotted, for tables that need not be the one on show. */
class PlotColumns {
  readonly #tables = new SvelteMap<string, PlotColumn[]>();

  of(table: string): PlotColumn[] {
    return this.#tables.get(table) ?? [];
  }

  find(table: string, name: string): PlotColumn | undefined {
    return this.of(table).find((column) => column.name === name);
  }

  has(table: string, axis: PlotAxis): boolean {
    return typeof axis === 'string' || this.find(table, axis.column) !== undefined;
  }

  kindOf(table: string, axis: PlotAxis): AxisKind {
    if (typeof axis === 'string') return 'whole';
    const kind = this.find(table, axis.column)?.kind ?? 'number';
    return kind === 'state' ? 'whole' : kind;
  }

  /** Keeps the columns of these tables up to date. Call it in a component. */
  follow(tables: () => string[]): void {
    const names = $derived(JSON.stringify(tables()));
    $effect(() => {
      void doc.shape;
      for (const table of JSON.parse(names) as string[]) {
        void call('plotColumns', { table }).then((reply) => this.#tables.set(table, reply.ok ? reply.value : []));
      }
    });
  }
}

export const plotColumns = new PlotColumns();

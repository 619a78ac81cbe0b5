/** What can be done with a plot, from a key, a button or a menu. */
import type { PlotAxis, Span } from '../../src-main/protocol';
import { narrowFilter } from '../grid/actions';
import { gridColumns } from '../grid/columns.svelte';
import { doc } from '../state/document.svelte';
import { notices } from '../state/notices.svelte';
import { isPlottable, plotColumns } from './columns.svelte';
import { rangeFilter } from './range-filter';
import { plots } from './setup.svelte';

export function plotSelectedColumns(): void {
  const columns = gridColumns.selectedColumns.map((column) => doc.columns[column]);
  if (columns.some(isPlottable)) plots.add(columns);
  else if (doc.table) notices.show('Select a column of numbers or times to plot.');
}

export function togglePlotPane(): void {
  if (plots.series.length === 0) plotSelectedColumns();
  else plots.hidden = !plots.hidden;
}

/** Narrows the filter of the table on show to what the plot shows. If that table is not plotted, it shows one that is. */
export async function filterToRange(): Promise<void> {
  const table = plots.asked.some((series) => series.table === plots.shownTable)
    ? plots.shownTable
    : plots.asked[0].table;
  const series = plots.asked.filter((one) => one.table === table);
  const within = (axis: PlotAxis, span: Span): string | null => {
    const reference = typeof axis === 'string' ? `$${axis}` : plotColumns.find(table, axis.column)?.reference;
    return reference === undefined ? null : rangeFilter(reference, plotColumns.kindOf(table, axis), span);
  };
  const { x, y } = plots.zoom;
  const across = x ? [within(series[0].x, x)] : [];
  const down = y ? series.map(({ column }) => within({ column }, y)) : [];
  if ([...across, ...down].includes(null)) return notices.show('A filter cannot match this range.');
  await doc.showTable(table);
  await narrowFilter([...across, ...(down.length > 1 ? [`(${down.join(' || ')})`] : down)].join(' && '));
}

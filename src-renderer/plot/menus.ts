import type { PlotAxis, PlotColumn, PlotStyle, SeriesSetup } from '../../src-main/protocol';
import type { MenuEntry, MenuItem } from '../controls/menu';
import { doc } from '../state/document.svelte';
import { axisName, isPlottable, plotColumns } from './columns.svelte';
import { plots } from './setup.svelte';

export const STYLE_NAMES: Record<PlotStyle, string> = {
  stacked: 'Stacked',
  overlaid: 'Overlaid',
  scatter: 'Scatter',
  track: 'Track',
};

/** A longer menu is slow to open and of no use. Any column can still be plotted from its heading. */
const MOST_COLUMNS = 200;

export function styleMenu(): MenuEntry[] {
  const item = (style: PlotStyle, hint: string): MenuItem => ({
    label: STYLE_NAMES[style],
    hint,
    checked: plots.style === style,
    run: () => plots.setStyle(style),
  });
  return [
    item('stacked', 'a lane each'),
    item('overlaid', 'one y axis'),
    'separator',
    item('scatter', 'one against another'),
    item('track', 'joined in file order'),
  ];
}

export function axisMenu(): MenuEntry[] {
  if (plots.kind === 'scatter') {
    const { table } = plots.series[0];
    return axisColumns(table).map(({ name }) => ({
      label: name,
      checked: JSON.stringify(plots.asked[0].x) === JSON.stringify({ column: name }),
      run: () => plots.setAcross(name),
    }));
  }
  const item = (table: string, x: PlotAxis): MenuItem => ({
    label: typeof x === 'string' ? axisName(x).replace(/^./, (first) => first.toUpperCase()) : x.column,
    checked: plots.series.some((series) => series.table === table && JSON.stringify(series.x) === JSON.stringify(x)),
    run: () => plots.setAxis(table, x),
  });
  return [
    item(plots.tables[0], 'row'),
    item(plots.tables[0], 'offset'),
    ...plots.tables.flatMap((table): MenuEntry[] => [
      plots.tables.length > 1 ? { heading: table } : 'separator',
      ...axisColumns(table).map(({ name }) => item(table, { column: name })),
    ]),
  ];
}

export function columnsMenu(): MenuEntry[] {
  return doc.columns
    .filter(isPlottable)
    .slice(0, MOST_COLUMNS)
    .map((column) => {
      const known = plots.find(column);
      const run = (): void => (known ? plots.remove(known) : plots.add([column]));
      return { label: column.name, checked: known !== undefined, run };
    });
}

export function seriesMenu(series: SeriesSetup): MenuEntry[] {
  const lanes = plots.lanes.map((indexes) => indexes.map((index) => plots.drawn[index]));
  const at = lanes.findIndex((lane) => lane.includes(series));
  const move = (label: string, beside: SeriesSetup | undefined): MenuItem => ({
    label,
    disabled: !beside,
    run: () => beside && plots.moveTo(series, beside),
  });
  const moves: MenuEntry[] = [
    move('Overlay on the lane above', lanes[at - 1]?.[0]),
    move('Overlay on the lane below', lanes[at + 1]?.[0]),
    { label: 'Move to a lane of its own', disabled: lanes[at]?.length === 1, run: () => plots.moveTo(series, null) },
    'separator',
  ];
  return [...(plots.style === 'stacked' ? moves : []), { label: 'Remove', run: () => plots.remove(series) }];
}

/** Times come first, as the likeliest axes. */
function axisColumns(table: string): PlotColumn[] {
  const columns = plotColumns.of(table);
  const numbers = columns.filter(({ kind }) => kind === 'number' || kind === 'whole');
  return [...columns.filter(({ kind }) => kind === 'time'), ...numbers].slice(0, MOST_COLUMNS);
}

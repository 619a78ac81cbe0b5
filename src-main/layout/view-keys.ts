/** Reads a layout's `view`. Its names are not checked against the layout, so that a stale one stops no export. */
import { choiceOf, isObject, readSettings, readSwitch, readText, type Setting, type Settings } from './settings';
import type { LayoutLocation } from './location';
import { RECORDS } from './table-names';
import { PLOT_STYLES, type LayoutView, type PlotAxis, type PlotSetup, type SeriesSetup } from './view';
import type { Sort, TableChoice } from './view';

function readKeys<T>(keys: Settings<T>, value: unknown, location: LayoutLocation): Partial<T> {
  return readSettings(keys, value, location, 'key');
}

function listOf<T>(read: (value: unknown, location: LayoutLocation, index: number) => T): Setting<T[]>['read'] {
  return (value, location) =>
    Array.isArray(value)
      ? value.map((item: unknown, index) => read(item, location.at(index), index))
      : location.fail('This must be a list in [ ].');
}

function readIndex(value: unknown, location: LayoutLocation): number {
  const isIndex = typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
  return isIndex ? value : location.fail('This must be a whole number from 0 on.');
}

function needsColumn(location: LayoutLocation): never {
  return location.fail('This needs a "column".');
}

const TABLE = { meaning: 'name of the table', read: readText };
const COLUMN = { meaning: 'name of the column', read: readText };

function readSort(value: unknown, location: LayoutLocation): Sort | null {
  if (value === null) return null;
  const keys: Settings<Sort> = { column: COLUMN, descending: { meaning: 'greatest first', read: readSwitch } };
  const { column, descending = false } = readKeys(keys, value, location);
  return { column: column ?? needsColumn(location), descending };
}

function readChoice(value: unknown, location: LayoutLocation): TableChoice {
  const keys: Settings<TableChoice> = {
    table: TABLE,
    filter: { meaning: 'the rows to show', read: readText },
    sort: { meaning: 'their order', read: readSort },
  };
  const { table = RECORDS, filter = '', sort = null } = readKeys(keys, value, location);
  return { table, filter: filter.trim(), sort };
}

function readAxis(value: unknown, location: LayoutLocation): PlotAxis {
  if (value === 'row' || value === 'offset') return value;
  if (!isObject(value)) location.fail('This must be "row", "offset", or a column, as in {"column": "time"}.');
  return { column: readKeys<{ column: string }>({ column: COLUMN }, value, location).column ?? needsColumn(location) };
}

function readSeries(value: unknown, location: LayoutLocation, index: number): SeriesSetup {
  const keys: Settings<SeriesSetup> = {
    table: TABLE,
    column: COLUMN,
    x: { meaning: 'the x axis', read: readAxis },
    lane: { meaning: 'series with the same number share a y axis', read: readIndex },
    colour: { meaning: 'number of the colour', read: readIndex },
  };
  const { table = RECORDS, column, x = 'row', lane = index, colour = index } = readKeys(keys, value, location);
  return { table, column: column ?? needsColumn(location), x, lane, colour };
}

function readPlot(value: unknown, location: LayoutLocation): PlotSetup {
  const keys: Settings<PlotSetup> = {
    style: { meaning: 'how the series are drawn', read: choiceOf([...PLOT_STYLES]) },
    series: { meaning: 'the columns that are plotted', read: listOf(readSeries) },
  };
  const { style = 'stacked', series = [] } = readKeys(keys, value, location);
  return { style, series };
}

const VIEW_KEYS: Settings<LayoutView> = {
  tables: { meaning: 'the filter and sort of each table', read: listOf(readChoice) },
  plot: { meaning: 'the plot', read: readPlot },
};

export const VIEW_SETTING: Setting<LayoutView> = {
  meaning: 'the filters, sorts and plot that the window starts with',
  read: (value, location) => readKeys(VIEW_KEYS, value, location),
};

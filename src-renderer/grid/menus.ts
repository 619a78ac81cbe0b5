import type { ColumnInfo, Field, Sort } from '../../src-main/protocol';
import { call } from '../bridge';
import type { MenuEntry } from '../controls/menu';
import { editorView } from '../editor/editor-view.svelte';
import { isTable, repeats } from '../editor/field-facts';
import { fieldPath, type OutlineField } from '../editor/outline';
import { isPlottable } from '../plot/columns.svelte';
import { plots } from '../plot/setup.svelte';
import { keyNames } from '../shell/shortcuts';
import { commands } from '../state/commands';
import { doc } from '../state/document.svelte';
import { setFieldDisplay } from '../state/layout.svelte';
import { attempt } from '../state/notices.svelte';
import { place } from '../state/place.svelte';
import { selection, type Cell } from '../state/selection.svelte';
import { linkLabel } from '../tables/table-list';
import { copyCells, filterToValue, hideColumn, stretch } from './actions';

const RADIXES = [
  ['Decimal', undefined],
  ['Hexadecimal', 'hex'],
  ['Binary', 'bin'],
] as const;

const FIELD_ENTRIES: MenuEntry[] = [
  'separator',
  { label: 'Rename or retype…', run: () => commands.raise('edit-column') },
  { label: 'Add a computed column…', run: () => commands.raise('add-column') },
];

/** A column's field and the structs that enclose it, outermost first. The columns of `skipped` and of a summary have none. */
function fieldsOf({ field: indexes }: ColumnInfo): Field[] {
  let siblings =
    doc.shown?.kind === 'skipped' || doc.shown?.kind === 'summary'
      ? undefined
      : doc.layout?.[doc.sectionOf(doc.tableName)];
  return indexes.flatMap((index) => {
    const field = siblings?.at(index);
    siblings = Array.isArray(field?.[1]) ? field[1] : undefined;
    return field ? [field] : [];
  });
}

/** Gives the menu entry that makes a table of an array's rows, if the column is part of an array. */
function tableEntry(info: ColumnInfo): MenuEntry[] {
  const fields = fieldsOf(info) as OutlineField[];
  const depth = fields.findIndex((field, at) => repeats(field) && at > fields.findLastIndex(isTable));
  const path = fieldPath(doc.sectionOf(doc.tableName), info.field.slice(0, depth + 1));
  return depth < 0 ? [] : [{ label: 'Make these rows a table', run: () => void editorView.makeTable(path) }];
}

export function columnMenu(column: number): MenuEntry[] {
  const info = doc.columns[column];
  const { pinned, width } = place.columns.get(info.name) ?? {};
  const { sort } = doc.status;
  const sortBy = (next: Sort | null) => (): void => void attempt('setSort', { sort: next });
  const sorting = [false, true].map((descending) => {
    const checked = sort?.column === info.name && sort.descending === descending;
    const label = descending ? 'Sort descending' : 'Sort ascending';
    return { label, checked, run: sortBy(checked ? null : { column: info.name, descending }) };
  });
  const own = fieldsOf(info).at(-1);
  const radixes = RADIXES.map(([label, display]) => ({
    label,
    checked: own?.[2]?.display === display,
    run: () => void setFieldDisplay(info.field, display),
  }));
  const plotted = plots.shown ? plots.find(info) : undefined;
  const plotting = {
    label: 'Plot',
    hint: keyNames('Mod+P'),
    checked: plotted !== undefined,
    run: () => (plotted ? plots.remove(plotted) : plots.add([info])),
  };
  return [
    ...sorting,
    { label: 'File order', disabled: sort === null, run: sortBy(null) },
    'separator',
    ...(isPlottable(info) ? [plotting] : []),
    {
      label: doc.shown?.summary ? 'Change the summary…' : 'Summarise by this column…',
      hint: keyNames('Mod+U'),
      run: () => {
        if (selection.column !== column) selection.selectColumn(column);
        commands.raise('summarise');
      },
    },
    'separator',
    ...(info.radix && own ? [...radixes, 'separator' as const] : []),
    { label: pinned ? 'Unpin column' : 'Pin column', run: () => place.arrange([info], { pinned: !pinned }) },
    { label: 'Fit to contents', disabled: !width, run: () => place.arrange([info], { width: undefined }) },
    { label: 'Hide column', run: () => hideColumn(column) },
    'separator',
    { label: 'Select column', hint: keyNames('Ctrl+Space'), run: () => stretch({ columns: true }) },
    ...(own ? FIELD_ENTRIES : []),
    ...tableEntry(info),
  ];
}

export async function cellMenu(cell: Cell, showValue: () => void): Promise<MenuEntry[]> {
  const reply = doc.tables.length > 1 && (await call('cell', cell));
  const links = (reply && reply.ok ? reply.value.links : []).map((link) => ({
    label: linkLabel(link),
    run: () => void selection.follow(link),
  }));
  return [
    { label: 'Copy', hint: keyNames('Mod+C'), run: () => void copyCells(false) },
    { label: 'Copy with column names', hint: keyNames('Mod+Shift+C'), run: () => void copyCells(true) },
    'separator',
    { label: 'Filter to this value', run: () => void filterToValue(cell) },
    { label: 'Show whole value', hint: 'Enter', run: showValue },
    ...(links.length > 0 ? ['separator' as const, { heading: 'Go to' }, ...links] : []),
    'separator',
    { label: 'Export…', hint: keyNames('Mod+E'), run: () => commands.raise('export') },
  ];
}

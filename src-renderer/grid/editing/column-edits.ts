/** Changes to the layout that are made from the grid. Each is first tried on the file, and then applied as one step. */
import type { ColumnInfo, ColumnPreview, LayoutPath, Renaming, Reply } from '../../../src-main/protocol';
import { call } from '../../bridge';
import { fieldPath, outlineOf, startsWith, valueAt, type OutlineField } from '../../editor/outline';
import { insertField, setValue } from '../../editor/text-edits';
import { plural } from '../../numbers';
import { plots } from '../../plot/setup.svelte';
import { doc } from '../../state/document.svelte';
import { layout } from '../../state/layout.svelte';
import { attempt } from '../../state/notices.svelte';
import { place } from '../../state/place.svelte';
import { selection } from '../../state/selection.svelte';
import { keepingPlaces } from './retype';

/** What an edit would give: the layout's new text, the column's first cells, and what else the user should know. */
export type Trial = { text: string; cells: (string | null)[]; remarks: string[] } | { problem: string };

export function pathOf(field: number[]): LayoutPath {
  return fieldPath(doc.sectionOf(doc.tableName), field);
}

/** Options that do not suit the new type are dropped, and the other fields keep their places if they can. */
export async function tryField(
  given: string,
  { field }: ColumnInfo,
  type: string,
  renaming: Renaming | null,
): Promise<Trial> {
  const path = pathOf(field);
  // The renaming comes first, since padding that is added or removed would shift the paths of its edits.
  const text = (renaming?.edits ?? []).reduce((edited, edit) => setValue(edited, edit.path, edit.value), given);
  const remarks: string[] = [];
  let edited = setValue(text, [...path, 1], type);
  let after = await preview(edited, field);
  while (!after.ok && startsWith(after.fault.path ?? [], [...path, 2])) {
    const option = after.fault.path?.[path.length + 1];
    const without = option === undefined ? edited : setValue(edited, [...path, 2, option], undefined);
    if (without === edited) break;
    remarks.push(`Its option “${option}” does not suit this type, and goes.`);
    edited = without;
    after = await preview(edited, field);
  }
  if (!after.ok) return { problem: after.fault.message };
  const before = await preview(text, field);
  const growth = before.ok && before.value.size && after.value.size ? after.value.size - before.value.size : 0;
  if (growth === 0) return { text: edited, cells: after.value.cells, remarks };

  const padded = keepingPlaces(edited, path, growth);
  const kept = padded === null ? after : await preview(padded, field);
  if (!kept.ok) return { problem: kept.fault.message };
  const change = `It is ${plural(Math.abs(growth), 'byte')} ${growth > 0 ? 'longer' : 'shorter'}`;
  remarks.push(
    padded ? `${change}. Padding keeps the other fields where they are.` : `${change}, so all that follows it moves.`,
  );
  return { text: padded ?? edited, cells: kept.value.cells, remarks };
}

/** The new `calc` comes last in the fields of the table on show, so that it can use all of them. */
export async function tryComputed(text: string, name: string, expression: string): Promise<Trial> {
  const outline = outlineOf(text);
  const table = doc.shown?.field ?? [];
  const fields = table.length > 0 ? (valueAt(outline, pathOf(table)) as OutlineField)[1] : outline.record;
  if (typeof fields === 'string') {
    return { problem: 'The rows of this table are single values. Give its field the type struct in the layout first.' };
  }
  const stored = await call('storedExpression', { expression });
  if (!stored.ok) return { problem: stored.fault.message };
  const field = [...table, fields.length];
  const edited = insertField(text, pathOf(field), [name, 'calc', { value: stored.value }]);
  const reply = await preview(edited, field);
  if (!reply.ok) return { problem: reply.fault.message };
  const remarks = stored.value === expression ? [] : [`The layout sees stored numbers, so it gets: ${stored.value}`];
  return { text: edited, cells: reply.value.cells, remarks };
}

export async function addComputed(text: string, name: string): Promise<void> {
  layout.edit(text);
  await layout.settled();
  const column = doc.columns.findLastIndex((other) => other.name === name);
  if (column >= 0) selection.selectColumn(column);
}

/** Applies a text that has the renaming's edits in it. The filters, sorts, plot and column widths go on with the new name. */
export async function changeField(text: string, renaming: Renaming | null): Promise<void> {
  if (!renaming) return layout.edit(text);
  const { columns, choices } = renaming;
  const before = (await attempt('tableChoices')) ?? [];
  // A filter with the old name would be turned off, with a notice, as soon as the layout changed.
  const unchanged = before.filter((choice, i) => JSON.stringify(choice) === JSON.stringify(choices[i]));
  await attempt('setTableChoices', { choices: unchanged });
  for (const { from, to } of columns.filter(({ from }) => from.table === doc.tableName)) {
    place.columns = new Map([...place.columns, [to.column, place.columns.get(from.column) ?? {}]]);
  }
  layout.edit(text);
  await layout.settled();
  plots.rename(columns);
  await attempt('setTableChoices', { choices });
}

async function preview(text: string, field: number[]): Promise<Reply<ColumnPreview>> {
  const parsed = await call('parseLayout', { text });
  return parsed.ok ? call('previewColumn', { layout: parsed.value, field }) : parsed;
}

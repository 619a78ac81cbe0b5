/** What the window needs in order to rename, retype and add columns from the grid. None of it changes the document. */
import { openDataset } from '../decode/dataset';
import { cellPreviews } from '../decode/preview';
import type { Table } from '../decode/table';
import type { Task } from '../jobs/job';
import type { Column } from '../layout/column';
import { BytegridError } from '../messages/errors';
import { nameReference } from '../layout/expression/parse';
import { replaceNames } from '../layout/expression/rewrite';
import { fieldAt, type Layout } from '../layout/format';
import { editsForRename, type LayoutEdit } from '../layout/rename';
import { validateLayout } from '../layout/validate';
import { quoted } from '../messages/wording';
import type { ColumnPreview, Renaming, TableChoice } from '../protocol';

const PREVIEW_ROWS = 4;
/** The first rows are looked for in at most this much of the file. */
const SAMPLE_BYTES = 4 * 2 ** 20;
const STEP_BYTES = 64 * 1024;

/** Reads a field's first cells through a layout that differs from the table's own in that field. */
export const previewTask: Task<{ layout: Layout; field: number[] }, ColumnPreview> = {
  name: 'preview-column',
  run(shown, { layout, field }) {
    const dataset = openDataset(shown.source, validateLayout(layout));
    const table = dataset.tables[shown.dataset.tables.indexOf(shown)];
    const columns = table.columns.filter((column) => column.field.join() === field.join());
    for (let read = 0; read < SAMPLE_BYTES && table.count < PREVIEW_ROWS && !dataset.complete; read += STEP_BYTES) {
      dataset.extend(dataset.scan(STEP_BYTES));
    }
    const cells: (string | null)[] = [];
    for (const batch of table.batches({ first: 0, count: columns[0] ? Math.min(table.count, PREVIEW_ROWS) : 0 })) {
      const textOf = cellPreviews(batch, columns[0]);
      for (let i = 0; i < batch.count; i++) cells.push(textOf(i));
    }
    const size = columns.reduce((sum, column) => sum + (column.size ?? NaN), 0);
    return { cells, size: size > 0 ? size : null };
  },
};

/**
 * A `calc` sees stored numbers, while someone at the grid means those that it shows. This writes the scale of each
 * column into the expression. A time stays its stored number, as it does in a filter.
 */
export function storedExpression(table: Table, expression: string): string {
  return replaceNames(expression, (name) => {
    const column = table.columns.find((candidate) => candidate.name === name);
    return column && scaledReference(table, column);
  });
}

function scaledReference(table: Table, column: Column): string | undefined {
  const { scale = 1, add = 0, time } = table.fieldOf(column)?.[2] ?? {};
  if (time || (scale === 1 && add === 0)) return undefined;
  const name = nameReference(column.name);
  const { show } = column;
  if (show.kind === 'decimal' && typeof scale === 'number' && typeof add === 'number') {
    // One division of exact integers gives the double that is nearest to the cell's text.
    const product = show.factor === 1n ? name : `${name} * ${show.factor}`;
    const sum = show.addend === 0n ? product : `(${product} + ${show.addend})`;
    return show.places === 0 ? `(${sum})` : `(${sum} / ${10n ** BigInt(show.places)}.0)`;
  }
  const operand = (amount: number | string): string => (typeof amount === 'number' ? String(amount) : `(${amount})`);
  return `(${name}${scale === 1 ? '' : ` * ${operand(scale)}`}${add === 0 ? '' : ` + ${operand(add)}`})`;
}

/** Throws if the layout would have a mistake after it, such as two fields of one name. */
export function planRename(shown: Table, path: LayoutEdit['path'], name: string, choices: TableChoice[]): Renaming {
  const { dataset, source } = shown;
  const layout = structuredClone(dataset.layout);
  const section = path[0] === 'header' ? (layout.header ?? []) : layout.record;
  const indexes = path.filter((_, depth) => depth % 2 === 1) as number[];
  const target = fieldAt(section, indexes);
  const [oldName, , options] = target;
  const uses = editsForRename(layout, target, name);
  const edits = [...uses, { path: [...path, 0], value: name }];
  if (layout.main === oldName && options?.table === true) edits.push({ path: ['main'], value: name });
  for (const edit of edits) apply(layout, edit);
  const renamed = openDataset(source, validateLayout(layout));
  // Renaming it back finds other uses exactly when a name has come to stand for a different field.
  const undoing = editsForRename(layout, target, oldName).map(({ path }) => path.join());
  if (undoing.join(' ') !== uses.map(({ path }) => path.join()).join(' ')) {
    throw new BytegridError(
      'usage',
      `In an expression, ${quoted(name)} would then mean another field. Choose another name.`,
    );
  }

  const columns = dataset.tables.flatMap((before, index) => {
    const after = renamed.tables[index];
    return before.columns
      .map((column) => ({
        from: { table: before.name, column: column.name },
        to: { table: after.name, column: after.columns[column.index].name },
      }))
      .filter(({ from, to }) => from.table !== to.table || from.column !== to.column);
  });
  const renamedChoice = ({ table, filter, sort }: TableChoice): TableChoice => {
    const own = columns.filter(({ from }) => from.table === table);
    const newName = (column: string): string | undefined => own.find(({ from }) => from.column === column)?.to.column;
    const newReference = (column: string): string | undefined => {
      const other = newName(column);
      return other === undefined ? other : nameReference(other);
    };
    return {
      table: own[0]?.to.table ?? table,
      filter: filter && replaceNames(filter, newReference),
      sort: sort && { ...sort, column: newName(sort.column) ?? sort.column },
    };
  };
  return { edits, columns, choices: choices.map(renamedChoice) };
}

function apply(layout: Layout, { path, value }: LayoutEdit): void {
  type Holder = Record<string | number, unknown>;
  const holder = path.slice(0, -1).reduce((outer, key) => outer[key] as Holder, layout as unknown as Holder);
  holder[path[path.length - 1]] = value;
}

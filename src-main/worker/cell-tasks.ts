/** The tasks that give the window the text of its cells. */
import { cellFormatter } from '../decode/cell-text';
import { mergeDamage, type Damage } from '../decode/damage';
import { cellPreviews, cutTo } from '../decode/preview';
import type { RowSlice } from '../decode/table';
import type { Task } from '../jobs/job';
import type { CellDetail, DocumentCalls, Page } from '../protocol';
import { filterFor } from '../query';
import { linksOf } from './row-links';

const DETAIL_CHARACTERS = 1_000_000;
/** A filter on a longer value would be of no use to read or edit. */
const FILTER_CHARACTERS = 4096;

type Cells = Omit<Page, 'epoch'> & { damage: Damage | null };

export const pageTask: Task<{ slice: RowSlice; columns: number[] }, Cells> = {
  name: 'page',
  run(table, { slice, columns }) {
    const page: Cells = { rows: [], offsets: [], invalid: [], cells: [], damage: null };
    for (const batch of table.batches(slice)) {
      const texts = columns.map((index) => cellPreviews(batch, table.columns[index]));
      for (let i = 0; i < batch.count; i++) {
        page.rows.push(batch.row(i));
        page.offsets.push(batch.offset(i));
        page.invalid.push(!batch.valid(i));
        page.cells.push(texts.map((text) => text(i)));
      }
      page.damage = mergeDamage(page.damage, batch.damage);
    }
    return page;
  },
};

export const cellTask: Task<{ slice: RowSlice; column: number }, CellDetail> = {
  name: 'cell',
  run(table, { slice, column: index }) {
    const [batch] = table.batches(slice);
    const column = table.columns[index];
    const vector = batch.read(column, DETAIL_CHARACTERS);
    const text = cellFormatter(column)(vector, 0);
    const length = text?.length ?? 0;
    const span = batch.span(column, 0);
    return {
      row: batch.row(0),
      ...(span?.length ? span : { offset: batch.offset(0), length: 0 }),
      text: text && cutTo(text, DETAIL_CHARACTERS),
      cut: length >= DETAIL_CHARACTERS,
      filter: length > FILTER_CHARACTERS ? null : filterFor(column, vector, 0),
      links: linksOf(table, batch.row(0), batch.offset(0)),
    };
  },
};

export const headerTask: Task<null, ReturnType<DocumentCalls['headerValues']>> = {
  name: 'header',
  run: ({ dataset }) =>
    dataset.header.values.map(({ batch, column }) => ({
      name: column.name,
      type: column.type,
      text: cellPreviews(batch, column)(0),
      ...(batch.span(column, 0) ?? { offset: 0, length: 0 }),
    })),
};

export const cellTasks: Task<never, unknown>[] = [pageTask, cellTask, headerTask];

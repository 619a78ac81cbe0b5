/**
 * A Parquet column has one type, which must be chosen before its first row is written. Where a column's own type does not
 * tell how large its values are, as with a calc or a varint, a pass over the rows finds the best type that holds them all.
 */
import type { RowSlice, Table } from '../decode/table';
import type { SpanVector, Vector } from '../decode/vector';
import { scan, type Job, type Task } from '../jobs/job';
import type { Rows } from '../jobs/rows';
import { BytegridError } from '../messages/errors';
import { quoted } from '../messages/wording';
import { chosenColumns, type ColumnChoice } from './options';
import { parquetTypes, type ParquetType } from './parquet-columns';
import { placesOfExtremes } from './parquet-values';

/** Gives, for each chosen column, the place of its type among its `parquetTypes`. */
export async function chooseTypes(job: Job, rows: Rows, choice: ColumnChoice): Promise<number[]> {
  const types = chosenColumns(job.table, choice).map(parquetTypes);
  const picks = types.map(() => 0);
  const hasDoubt = (column: number): boolean => types[column][picks[column]].doubt !== undefined;
  for (let open = [...types.keys()].filter(hasDoubt); open.length > 0;) {
    const tried = { raw: choice.raw, columns: open.map((column) => choice.columns[column]) };
    const failed = new Set<number>();
    for await (const holds of scan(job, rows, surveyTask, {
      choice: tried,
      picks: open.map((column) => picks[column]),
    })) {
      for (const [i, column] of open.entries()) if (!holds[i]) failed.add(column);
      if (failed.size === open.length) break;
    }
    for (const column of failed) picks[column]++;
    open = [...failed].filter(hasDoubt);
  }
  return picks;
}

/** Types of different columns are the same in a file if they have the same key. */
const keyOf = ({ element }: ParquetType): string => JSON.stringify(element);

/**
 * Gives, for each chosen column of a table that is being joined, the keys of the types that hold all its values and are
 * among `earlier`, best first. Throws if there is none.
 */
export async function commonTypes(
  job: Job,
  rows: Rows,
  choice: ColumnChoice,
  earlier: string[][] | null,
): Promise<string[][]> {
  const columns = chosenColumns(job.table, choice);
  const open = columns.map((column, c) => {
    const types = parquetTypes(column).map((type, pick) => ({ c, pick, key: keyOf(type), doubt: type.doubt }));
    const shared = types.filter(({ key }) => earlier?.[c].includes(key) ?? true);
    // A lesser type is not worth a pass over the rows.
    return shared[0]?.doubt ? shared : shared.filter(({ doubt }) => !doubt);
  });
  const tried = open.flat().filter(({ doubt }) => doubt);
  const failed = new Set<unknown>();
  const args = {
    choice: { raw: choice.raw, columns: tried.map(({ c }) => choice.columns[c]) },
    picks: tried.map(({ pick }) => pick),
  };
  for await (const holds of tried.length > 0 ? scan(job, rows, surveyTask, args) : []) {
    for (const [i, type] of tried.entries()) if (!holds[i]) failed.add(type);
  }
  return open.map((types, c) => {
    const keys = types.filter((type) => !failed.has(type)).map(({ key }) => key);
    if (keys.length > 0) return keys;
    const name = quoted(columns[c].name);
    throw new BytegridError('data', `Its column ${name} has no Parquet type in common with the files before.`);
  });
}

/** The picks that give the chosen columns the best of the types that `commonTypes` found. */
export function picksOf(table: Table, choice: ColumnChoice, keys: string[][]): number[] {
  return chosenColumns(table, choice).map((column, c) => {
    const pick = parquetTypes(column).findIndex((type) => keyOf(type) === keys[c][0]);
    if (pick >= 0) return pick;
    throw new BytegridError('changed', `The type of its column ${quoted(column.name)} changed during the export.`);
  });
}

/** Tells, for each column, whether the type that was picked for it holds all its values in a slice. */
export const surveyTask: Task<{ choice: ColumnChoice; picks: number[]; slice: RowSlice }, boolean[]> = {
  name: 'export-survey',
  run(table, { choice, picks, slice }) {
    const columns = chosenColumns(table, choice);
    const types = columns.map((column, c) => parquetTypes(column)[picks[c]]);
    const holds = columns.map(() => true);
    for (const batch of table.batches(slice)) {
      columns.forEach((column, c) => (holds[c] &&= holdsAll(types[c], batch.read(column) as NumericVector)));
    }
    return holds;
  },
};

type NumericVector = Exclude<Vector, SpanVector>;

function holdsAll({ doubt, value }: ParquetType, vector: NumericVector): boolean {
  const { values, present } = vector;
  // The entry of an empty cell can be among the extremes, but that only widens the range that is tried.
  const isHeld = (index: number): boolean => (value(vector, index) ?? null) !== null;
  if (doubt === 'range' && values.length > 0 && extremesOf(vector).every(isHeld)) return true;
  for (let i = 0; i < values.length; i++) if (present?.[i] !== 0 && value(vector, i) === undefined) return false;
  return true;
}

/** The places of the least and the greatest number. If the first entry is no number, both are that one. */
function extremesOf(vector: NumericVector): [number, number] {
  if (vector.storage === 'int64') return placesOfExtremes(vector.words, vector.values instanceof BigInt64Array);
  const { values } = vector;
  let least = 0;
  let greatest = 0;
  for (let i = 1; i < values.length; i++) {
    if (values[i] < values[least]) least = i;
    if (values[i] > values[greatest]) greatest = i;
  }
  return [least, greatest];
}

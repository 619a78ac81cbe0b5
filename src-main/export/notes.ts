/** What an export tells the user when it has ended. */
import { grouped, plural, quoted } from '../messages/wording';

/** What Excel keeps of a CSV file. It drops the rest, mostly without saying so. */
export const EXCEL = { rows: 1_048_576, digits: 15, characters: 32_767 };

export function guardNotes(cells: number): string[] {
  if (cells === 0) return [];
  return [`${plural(cells, 'cell')} got a leading ' so that a spreadsheet will not run the text as a formula.`];
}

export function excelNotes(rows: number, longNumbers: Set<string>, longTexts: Set<string>): string[] {
  return [
    rows >= EXCEL.rows && `Excel opens only the first ${grouped(EXCEL.rows - 1)} of these ${grouped(rows)} rows.`,
    longNumbers.size > 0 &&
      `Excel keeps ${EXCEL.digits} digits of a number, and there are longer ones in ${columnList(longNumbers)}. ` +
        'To keep every digit, import them as text.',
    longTexts.size > 0 &&
      `Excel keeps ${grouped(EXCEL.characters)} characters of a cell, and there are longer ones in ${columnList(longTexts)}.`,
  ].filter((note) => note !== false);
}

/** `counts` has, for each column, how many of its values were invalid, which no Parquet type can hold. */
export function invalidNotes(columns: { name: string }[], counts: number[]): string[] {
  const names = columns.filter((_column, i) => counts[i] > 0).map(({ name }) => name);
  if (names.length === 0) return [];
  const cells = plural(
    counts.reduce((sum, count) => sum + count),
    'cell',
  );
  return [
    `${cells} in ${columnList(names)} had to be left empty, for a value that is no valid number or time. ` +
      'CSV and JSON Lines keep such values.',
  ];
}

function columnList(names: Iterable<string>): string {
  const all = [...names];
  const named = all.slice(0, 5).map(quoted).join(', ');
  return `${all.length === 1 ? 'column' : 'columns'} ${named}${all.length > 5 ? ` and ${grouped(all.length - 5)} more` : ''}`;
}

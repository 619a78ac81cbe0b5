/** Widths that fit a column's heading and cells. The fonts and paddings are those of Grid's styles. */
import type { ColumnInfo } from '../../src-main/protocol';
import { clamp } from '../numbers';
import { textWidth } from '../text-width';
import { typeLine } from '../type-line';

export const NARROWEST = 44;
export const WIDEST = 2000;

const PADDING = 25;
const CHIP_PADDING = 10;
/** Room for the arrow of a sorted column, or a pin. */
const MARK = 16;
const WIDEST_FITTED = 340;
const FONTS = { name: '600 13px Inter', type: '10.5px "JetBrains Mono"', cell: '12px "JetBrains Mono"' };

/** A quick guess, for the thousands of columns that have not been on screen. */
export function guessedWidth(column: ColumnInfo): number {
  return clamp(column.name.length * 7 + MARK + PADDING, NARROWEST, WIDEST_FITTED);
}

export function headingWidth(column: ColumnInfo): number {
  const text = Math.max(textWidth(column.name, FONTS.name) + MARK, textWidth(typeLine(column), FONTS.type));
  return clamp(text + PADDING, NARROWEST, WIDEST_FITTED);
}

/** Long text is cut short, but a number never is. */
export function cellsWidth({ kind }: Pick<ColumnInfo, 'kind'>, cells: (string | null)[]): number {
  let longest = '';
  let width = 0;
  for (const text of cells) {
    if (text === null) continue;
    // Only ASCII is sure to be in the fixed-width font.
    if (/[^ -~]/.test(text)) width = Math.max(width, textWidth(text, FONTS.cell));
    else if (text.length > longest.length) longest = text;
  }
  width = Math.max(width, textWidth(longest, FONTS.cell)) + PADDING + (kind === 'enum' ? CHIP_PADDING : 0);
  return Math.min(width, kind === 'number' ? WIDEST : WIDEST_FITTED);
}

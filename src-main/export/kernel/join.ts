// Joins the cells of columns into rows of text.

import { CELL_BYTES, copy, delimiter } from './cells';

/**
 * Each column's cells lie `stride` bytes after the one before. `separators` has an entry like a cell for the text
 * before each column, and a last one for the end of the row. Gives the end of the text.
 */
export function joinRows(
  to: usize,
  cells: usize,
  stride: usize,
  rows: usize,
  separators: usize,
  columns: usize,
): usize {
  const lastSeparator = separators + columns * CELL_BYTES;
  for (let row: usize = 0; row < rows; row++) {
    let cell = cells + row * CELL_BYTES;
    for (let separator = separators; separator < lastSeparator; separator += CELL_BYTES, cell += stride) {
      to = inline.always(copy(to, load<u32>(separator), load<u32>(separator, 4)));
      to = inline.always(copyCell(to, cell));
    }
    to = inline.always(copy(to, load<u32>(lastSeparator), load<u32>(lastSeparator, 4)));
  }
  return to;
}

/** Does what `joinRows` does, for the usual CSV: a delimiter of one byte, and LF or CRLF. */
export function joinDelimited(to: usize, cells: usize, stride: usize, rows: usize, columns: usize, crlf: bool): usize {
  const between = delimiter;
  const lineEnd: u16 = crlf ? 0x0a0d : 0x0a;
  for (const end = cells + rows * CELL_BYTES; cells < end; cells += CELL_BYTES) {
    let cell = cells;
    const last = cells + columns * stride;
    do {
      to = inline.always(copyCell(to, cell));
      store<u8>(to++, between);
      cell += stride;
    } while (cell < last);
    store<u16>(to - 1, lineEnd);
    to += <usize>crlf;
  }
  return to;
}

/** Copies a cell. It always moves 32 bytes, because a branch at 16 would go either way for floats. */
function copyCell(to: usize, cell: usize): usize {
  const from = <usize>load<u32>(cell);
  const length = <usize>load<u32>(cell, 4);
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  if (length > 32) inline.always(copy(to + 32, from + 32, length - 32));
  return to + length;
}

// The column being formatted. A cell is 8 bytes: where its text starts, and the text's length.

export const CELL_BYTES: usize = 8;

/** Each row has a state byte. A formatter declines a cell that it cannot be sure of, and the caller fills it in. */
const EMPTY: u8 = 0;
const WANTED: u8 = 1;
const DECLINED: u8 = 2;

export let count: usize = 0;
let cells: usize = 0;
let states: usize = 0;
let declined: i32 = 0;

/** The rules of the output, which hold for all columns. */
export let json = false;
export let guard = false;
export let delimiter: u8 = 0;

export function setDialect(isJson: bool, isGuarded: bool, delimiterByte: u8): void {
  json = isJson;
  guard = isGuarded;
  delimiter = delimiterByte;
}

/** Starts a column, with all of its cells in the state `WANTED`. */
export function beginColumn(cellsAt: usize, statesAt: usize, rows: usize): void {
  for (let row: usize = 0; row < rows; row += 16) v128.store(statesAt + row, i8x16.splat(WANTED));
  resumeColumn(cellsAt, statesAt, rows);
}

export function resumeColumn(cellsAt: usize, statesAt: usize, rows: usize): void {
  cells = cellsAt;
  states = statesAt;
  count = rows;
  declined = 0;
}

export function wanted(row: usize): bool {
  return load<u8>(states + row) == WANTED;
}

export function markEmpty(row: usize, isEmpty: bool): void {
  store<u8>(states + row, isEmpty ? EMPTY : WANTED);
}

export function decline(row: usize): void {
  if (!wanted(row)) return;
  store<u8>(states + row, DECLINED);
  declined++;
}

export function declinedCount(): i32 {
  return declined;
}

export function put(row: usize, start: usize, end: usize): void {
  const cell = cells + row * CELL_BYTES;
  store<u32>(cell, start);
  store<u32>(cell, end - start, 4);
}

/** Puts text that needs no escape but is a string in JSON. It takes a spare byte on either side. */
export function putWord(row: usize, start: usize, end: usize): void {
  if (json) {
    store<u8>(--start, 0x22);
    store<u8>(end++, 0x22);
  }
  inline.always(put(row, start, end));
}

export function quoteCells(): void {
  for (let row: usize = 0; row < count; row++) putWord(row, cellStart(row), cellEnd(row));
}

/** Puts a comma in place of the point of each number that the kernel has written. */
export function pointsToCommas(): void {
  for (let row: usize = 0; row < count; row++) {
    if (!wanted(row)) continue;
    const end = cellEnd(row);
    let at = cellStart(row);
    while (at < end && load<u8>(at) != 0x2e) at++;
    if (at < end) store<u8>(at, 0x2c);
  }
}

export function cellStart(row: usize): usize {
  return load<u32>(cells + row * CELL_BYTES);
}

export function cellEnd(row: usize): usize {
  return cellStart(row) + load<u32>(cells + row * CELL_BYTES, 4);
}

export function fillEmpty(start: usize, end: usize): void {
  for (let row: usize = 0; row < count; row++) {
    if (load<u8>(states + row) == EMPTY) put(row, start, end);
  }
}

export function fillBlank(start: usize, end: usize): void {
  for (let row: usize = 0; row < count; row++) if (cellEnd(row) == cellStart(row)) put(row, start, end);
}

export function totalLength(): f64 {
  const end = cells + count * CELL_BYTES;
  let at = cells;
  let sums = i32x4.splat(0);
  for (; at + 32 <= end; at += 32) sums = i32x4.add(sums, i32x4.add(v128.load(at), v128.load(at, 16)));
  let total = i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 3);
  for (; at < end; at += CELL_BYTES) total += load<u32>(at, 4);
  return <u32>total;
}

/** Copies in whole blocks of 16 bytes, so it reads and writes up to 16 past the ends. Gives the end of the copy. */
export function copy(to: usize, from: usize, length: usize): usize {
  v128.store(to, v128.load(from));
  for (let done: usize = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
  return to + length;
}

// Arrays in one cell. Their elements are formatted as the rows of a table, which are then joined list by list.

import { count, json, put, wanted } from './cells';
import { arena, putText, setArena } from './escape';
import { joinRows } from './join';
import { lengthOf, startOf } from './places';

/** Writes the address of every element, and the length of each list, for lists whose elements have `size` bytes. */
export function placeElements(starts: usize, counts: usize, size: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const first = starts;
    for (let at = startOf(row), end = at + lengthOf(row); at < end; at += size, starts += 4) store<u32>(starts, at);
    store<u32>(counts + row * 4, (starts - first) >> 2);
  }
}

/** Takes the elements' cells as `joinRows` does. The last separator ends in a comma. */
export function joinLists(counts: usize, cells: usize, stride: usize, separators: usize, columns: usize): void {
  for (let row: usize = 0; row < count; row++) {
    if (!wanted(row)) continue;
    const elements = <usize>load<u32>(counts + row * 4);
    const start = arena;
    store<u8>(start, 0x5b);
    const end = elements == 0 ? start + 2 : joinRows(start + 1, cells, stride, elements, separators, columns);
    store<u8>(end - 1, 0x5d);
    cells += elements * 8;
    setArena(end);
    if (json) put(row, start, end);
    else putText(row, start, end);
  }
}

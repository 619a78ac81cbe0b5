// Where the current column's values lie among a batch's bytes. The slots are those of layout/plan.ts.

import { count, markEmpty } from './cells';

let base: usize = 0;
let starts: usize = 0;
let startStep: usize = 0;
let lengths: usize = 0;
let lengthStep: usize = 0;

const ONE_LENGTH = memory.data(4);

export function startOf(row: usize): usize {
  return base + load<u32>(starts + row * startStep);
}

export function lengthOf(row: usize): usize {
  return load<u32>(lengths + row * lengthStep);
}

/** Whether every record has a position in a slot. */
export function areAllSet(slots: usize, step: usize): bool {
  let all = 0;
  for (const end = slots + count * step; slots < end; slots += step) all |= load<i32>(slots);
  return all >= 0;
}

/**
 * Places a value that every record has: `length` bytes at `bytes` plus the record's slot. The slots are `step` apart.
 */
export function placeFixed(bytes: usize, slots: usize, step: usize, length: u32): void {
  base = bytes;
  starts = slots;
  startStep = step;
  store<u32>(ONE_LENGTH, length);
  lengths = ONE_LENGTH;
  lengthStep = 0;
}

/**
 * Places a value at `offset` after a slot. A record has the value if its slot among `ends` is set. The value reaches to
 * there, or has `length` bytes if that is not -1. This takes 8 bytes a row at `to`, and gives the total length.
 */
export function placeWalked(
  bytes: usize,
  slots: usize,
  ends: usize,
  step: usize,
  offset: i32,
  length: i32,
  to: usize,
): f64 {
  base = bytes;
  starts = to;
  lengths = to + 4;
  startStep = lengthStep = 8;
  let total: u64 = 0;
  for (let row: usize = 0; row < count; row++, to += 8) {
    const start = load<i32>(slots + row * step) + offset;
    const end = load<i32>(ends + row * step);
    const size = length < 0 ? end - start : length;
    const there = ~(end >> 31);
    store<i32>(to, start & there);
    store<i32>(to, size & there, 4);
    total += size & there;
    markEmpty(row, end < 0);
  }
  return <f64>total;
}

/** Narrows each place from a whole Pascal string to its text. Takes 8 bytes a row at `to`. */
export function placePascalText(to: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const start = startOf(row);
    const room = max<i32>(<i32>lengthOf(row) - 1, 0);
    store<u32>(to + row * 8, start + 1);
    store<u32>(to + row * 8, min<i32>(<i32>load<u8>(start), room), 4);
  }
  base = 0;
  starts = to;
  lengths = to + 4;
  startStep = lengthStep = 8;
}

/** Moves each place to a copy of its `length` bytes, at most 8, with the words reversed. Takes 12 bytes a row at `to`. */
export function placeWordsReversed(to: usize, length: u32): void {
  const copies = to + count * 4;
  for (let row: usize = 0; row < count; row++) {
    const halves = rotl<u64>(load<u64>(startOf(row)), 32);
    const words = ((halves & 0x0000ffff0000ffff) << 16) | ((halves >> 16) & 0x0000ffff0000ffff);
    store<u64>(copies + row * 8, words >> (64 - 8 * length));
    store<u32>(to + row * 4, row * 8);
  }
  placeFixed(copies, to, 4, length);
}

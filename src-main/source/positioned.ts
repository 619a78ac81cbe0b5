/** Reading by system calls: the way without a memory map. */
import { readSync } from 'node:fs';

/** Node refuses to read 2 GiB or more in one call. */
const largestRead = 2 ** 30;

/** Reading through a gap of this size costs about as much as one more system call. */
const largestGap = 4096;

const windowSize = 256 * 1024;
let window: Uint8Array | undefined;

/** Reads until `target` is full or the file ends, and gives the number of bytes read. */
export function readAt(fd: number, offset: number, target: Uint8Array): number {
  let done = 0;
  while (done < target.length) {
    const count = readSync(fd, target, done, Math.min(target.length - done, largestRead), offset + done);
    if (count === 0) break;
    done += count;
  }
  return done;
}

/** Gathers with one read for each run of offsets that lie close together. False if the file ends too soon. */
export function gatherAt(fd: number, offsets: Float64Array, length: number, target: Uint8Array): boolean {
  window ??= new Uint8Array(windowSize);
  for (let first = 0, next = 1; first < offsets.length; first = next++) {
    let from = offsets[first];
    let to = from + length;
    for (; next < offsets.length; next++) {
      const wideFrom = Math.min(from, offsets[next]);
      const wideTo = Math.max(to, offsets[next] + length);
      if (wideTo - wideFrom > Math.min(windowSize, to - from + length + largestGap)) break;
      from = wideFrom;
      to = wideTo;
    }
    if (next === first + 1) {
      if (readAt(fd, from, target.subarray(first * length, next * length)) < length) return false;
      continue;
    }
    if (readAt(fd, from, window.subarray(0, to - from)) < to - from) return false;
    for (let i = first; i < next; i++) copy(window, offsets[i] - from, length, target, i * length);
  }
  return true;
}

/** Copies bytes. For a few of them, a loop is quicker than making a view. */
function copy(source: Uint8Array, from: number, length: number, target: Uint8Array, at: number): void {
  if (length > 48) target.set(source.subarray(from, from + length), at);
  else for (let i = 0; i < length; i++) target[at + i] = source[from + i];
}

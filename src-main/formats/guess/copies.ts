/** Channels that carry the same signal look like shorter records, each written several times over. */
import { lengthOf, type Stretch } from './sample';

const MOST_COPIES = 8;

/** How many rows of this size in a row are the same, all through the sample. Mostly 1. */
export function copiesOf(stretches: Stretch[], size: number): number {
  for (let copies = MOST_COPIES; copies > 1; copies--) {
    const width = copies * size;
    const changes = new Uint32Array(width);
    for (const { offset, bytes } of stretches) {
      const shift = offset % width;
      for (let at = size; at < bytes.length; at++) if (bytes[at] !== bytes[at - size]) changes[(shift + at) % width]++;
    }
    // Where a group starts is not known, so each column may do its changing in any one row of the group.
    let all = 0;
    let inTurn = 0;
    let busiest = 0;
    for (let column = 0; column < size; column++) {
      const byRow = Array.from({ length: copies }, (_, row) => changes[row * size + column]);
      const most = Math.max(...byRow);
      all += byRow.reduce((sum, count) => sum + count);
      inTurn += most;
      busiest = Math.max(busiest, most);
    }
    if (busiest > Math.max(30, lengthOf(stretches) / width / 2) && inTurn > 0.95 * all) return copies;
  }
  return 1;
}

/** Tells how far into a file the pointers of a stream lead, without following them all. */
import type { Node } from '../layout/plan';
import { markAt } from './mark';
import { linearAddress } from './pointers';
import type { Stream } from './stream';
import { inTurn, throughout, traversal } from './tree';
import type { Visit } from './walk';

/** How many records to try at each end, and how much work to spend on them. */
const SAMPLED_RECORDS = 256;
const SAMPLED_POINTERS = 2 ** 18;
const SAMPLED_BYTES = 16 * 2 ** 20;

/**
 * The end of the furthest bytes that a complete stream's pointers read. That is exact for a few records, and for
 * addresses that rise or fall evenly. Otherwise, if any pointer of a sample leads past the offset `heap`, the rest of the
 * file is taken for a heap, all of which is in use.
 */
export function pointedEnd(stream: Stream, heap: number): number {
  const { plan, count, start, source } = stream;
  if (plan.pointers.length === 0 || count === 0) return 0;
  const cursor = stream.newCursor();
  const { frame, pointers } = cursor.framer;
  const nodes = new Set<Node>(plan.pointers.map(({ node }) => node));
  let work = 0;
  // Being visited is what fetches a pointer.
  const spend: Visit = () => (work += SAMPLED_BYTES / SAMPLED_POINTERS) < SAMPLED_BYTES;
  const follow = traversal(plan.root, (node, inner) => inTurn(nodes.has(node) ? spend : null, throughout(node, inner)));
  const sample = (row: number, records: number): boolean => {
    cursor.moveTo(markAt(start + row * (plan.stride ?? 0), row));
    for (let left = records; left > 0; left--) {
      if (!cursor.next(cursor.offset + SAMPLED_BYTES) || work >= SAMPLED_BYTES || !follow?.(frame)) return false;
      work += frame.top - cursor.framer.spare;
    }
    return true;
  };

  let isExact: boolean;
  try {
    const isEven =
      stream.uniform !== null && plan.pointers.every(({ address, node }) => linearAddress(address) && !node.walked);
    if (plan.stride === 0) return zeroStrideEnd(stream) ?? source.size;
    if (isEven) isExact = sample(count - 1, 1) && sample(0, 1);
    else isExact = sample(0, Math.min(count, SAMPLED_RECORDS)) && count <= SAMPLED_RECORDS;
    if (!isExact && !isEven && stream.uniform) sample(count - 1, 1);
  } catch {
    // The file has been closed or changed, which is reported elsewhere.
    return source.size;
  }
  return !isExact && pointers.reach >= heap ? source.size : pointers.reach;
}

/** A cursor cannot step through records of no bytes, but their addresses are plain to see if they rise or fall evenly. */
function zeroStrideEnd({ plan, count, start }: Stream): number | null {
  const ends = plan.pointers.map(({ address, node }) => {
    const linear = linearAddress(address);
    if (!linear || linear.index !== 0 || node.size === null) return NaN;
    return linear.constant + linear.offset * start + Math.max(0, linear.row * (count - 1)) + node.size;
  });
  return ends.includes(NaN) ? null : ends.reduce((most, end) => Math.max(most, end));
}

/** Lays out the room that one batch needs in the kernel's memory. */
import type { Batch } from '../decode/batch';
import { lastSlotOf, type ListNode, type ScalarNode } from '../layout/plan';
import type { KernelCalls, KernelMemory } from './kernel-memory';

/** These states of a cell are the same as in kernel/cells.ts. */
export const WANTED = 1;
export const DECLINED = 2;

export interface Workspace {
  count: number;
  records: number;
  slots: number;
  /** The bytes from one record's slots to the next's. */
  step: number;
  /**
   * Each column overwrites `states` and the two areas below it, which have a byte, 8 bytes and 8 bytes for each row.
   */
  states: number;
  places: number;
  values: number;
}

export function workspaceFor({ count, located }: Batch, memory: KernelMemory): Workspace {
  const { frame, slotCount = 0 } = located ?? {};
  return {
    count,
    records: frame ? memory.copyIn(frame.bytes.subarray(0, frame.limit)) : 0,
    slots: frame ? memory.copyIn(frame.slots.subarray(0, count * slotCount)) : 0,
    step: 4 * slotCount,
    states: memory.reserve(count),
    places: memory.reserve(count * 8),
    values: memory.reserve(count * 8),
  };
}

/** Tells the kernel where each record has the node, and marks those that lack it. Gives the places' total length. */
export function place(node: ScalarNode | ListNode, space: Workspace, calls: KernelCalls): number {
  const { records, slots, step } = space;
  const { slot, offset } = node.position;
  if (!node.walked && (slot === 0 || calls.areAllSet(slots + 4 * slot, step))) {
    calls.placeFixed(records + offset, slots + 4 * slot, step, node.minBytes);
    return space.count * node.minBytes;
  }
  const length = node.walked ? -1 : node.minBytes;
  return calls.placeWalked(records, slots + 4 * slot, slots + 4 * lastSlotOf(node), step, offset, length, space.places);
}

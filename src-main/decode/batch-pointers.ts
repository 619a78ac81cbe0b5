/** Fetches what the `from` columns of a whole batch lead to. */
import type { Leaf, Pointer } from '../layout/plan';
import { reusable } from './arrays';
import { mergeDamage, subjectOf } from './damage';
import { NOT_FOUND, slotForNumber, UNSET } from './frame';
import { linearAddress, type LinearAddress, type PointerReader } from './pointers';
import type { RecordBatch } from './record-batch';
import { takeSpace } from './extents';

/** A pointer to no more than this is gathered for all rows at once. */
const GATHERED_BYTES = 4096;
/** Stretches that have fewer rows than this on average are quicker to gather. */
const SHORTEST_STRETCH = 32;
/** Bounds what the rows of one batch fetch, unless a single row needs more. */
export const FETCHED_BYTES = 4 * 2 ** 20;

interface Followed {
  pointer: Pointer;
  /** How many of the table's columns lie in it. */
  columns: number;
  isGathered: boolean;
  linear: LinearAddress | null;
}

export class BatchPointers {
  /** What is gathered for each row. */
  readonly rowBytes: number;
  /** Outer pointers come before those within them. */
  readonly #followed: Followed[];
  readonly #getAddresses = reusable<Float64Array>(Float64Array);

  constructor(
    leaves: Leaf[],
    private readonly reader: PointerReader,
  ) {
    const columns = new Map<Pointer, number>();
    const add = (pointer: Pointer | undefined): void => {
      if (!pointer) return;
      add(pointer.anchor.pointer);
      columns.set(pointer, (columns.get(pointer) ?? 0) + 1);
    };
    for (const { pointer } of leaves) add(pointer);
    this.#followed = [...columns].map(([pointer, count]) => {
      const isGathered = !pointer.node.walked && pointer.node.minBytes <= GATHERED_BYTES;
      return { pointer, columns: count, isGathered, linear: linearAddress(pointer.address) };
    });
    this.rowBytes = this.#followed.reduce((sum, each) => sum + (each.isGathered ? each.pointer.node.minBytes : 0), 0);
  }

  /** Leaves the batch's `count` at the rows whose pointers fit, and adds the cells that are not there to its damage. */
  fetch(batch: RecordBatch): void {
    const { frame } = batch;
    const oneByOne = this.#followed.filter(({ isGathered }) => !isGathered);
    const budget = frame.top + FETCHED_BYTES;
    for (let i = 0; oneByOne.length > 0 && i < batch.count; i++) {
      batch.select(i);
      for (const { pointer } of oneByOne) frame.startOf(pointer.node);
      if (frame.top > budget) batch.count = i + 1;
    }
    for (const { pointer, columns, isGathered, linear } of this.#followed) {
      if (isGathered && linear && this.#readStretches(batch, pointer, linear)) continue;
      const found = isGathered ? this.#gather(batch, pointer, linear) : 0;
      if (found < batch.count) this.#countMisses(batch, pointer, columns);
    }
  }

  /**
   * Reads channels that are stored one after the other, where neighbouring elements point to neighbouring bytes, a stretch
   * at a time. Gives false, having read nothing, unless that serves all the rows.
   */
  #readStretches(batch: RecordBatch, pointer: Pointer, linear: LinearAddress): boolean {
    const { frame, slotCount, count, stretches } = batch;
    const { slots, top } = frame;
    const slot = pointer.slots[0];
    const size = pointer.node.minBytes | 0;
    const source = this.reader.sourceOf(pointer);
    const rowsOf = (i: number): number => (stretches[i + 1] ?? count) - stretches[i];
    const isWorthIt = stretches.length > 0 && count >= stretches.length * SHORTEST_STRETCH && size > 0;
    if (!isWorthIt || rowsOf(stretches.length - 1) <= 0) return false;
    const addresses = this.#getAddresses(stretches.length);
    const areAllThere = stretches.every((first, i) => {
      const address = (addresses[i] = linearAddressAt(batch, linear, first));
      const isEven = rowsOf(i) === 1 || linearAddressAt(batch, linear, first + 1) === address + size;
      const isWanted =
        slots[first * slotCount + slot] === UNSET && slots[first * slotCount + pointer.anchor.position.slot] >= 0;
      return isEven && isWanted && address >= 0 && address + rowsOf(i) * size <= source.size;
    });
    if (!areAllThere) return false;

    takeSpace(frame, count * size);
    // Each call has the file checked for change, so stretches of equal length share one.
    for (let from = 0, to = 1; from < stretches.length; from = to++) {
      while (to < stretches.length && rowsOf(to) === rowsOf(from)) to++;
      const target = frame.bytes.subarray(top + stretches[from] * size, top + (stretches[to] ?? count) * size);
      source.gather(addresses.subarray(from, to), rowsOf(from) * size, target);
    }
    pointInTurn(slots.subarray(slot, count * slotCount), slotCount, top, size);
    return true;
  }

  /** Gives how many rows it found bytes for. */
  #gather(batch: RecordBatch, pointer: Pointer, linear: LinearAddress | null): number {
    const { frame, slotCount, count } = batch;
    const { slots, top } = frame;
    const slot = pointer.slots[0];
    const anchor = pointer.anchor.position.slot;
    const size = pointer.node.minBytes | 0;
    const source = this.reader.sourceOf(pointer);
    const last = source.size - size;
    const addresses = this.#getAddresses(count);
    if (linear) for (let i = 0; i < count; i++) addresses[i] = linearAddressAt(batch, linear, i);
    else this.#computeAddresses(batch, pointer, addresses);

    let found = 0;
    for (let i = 0, base = 0; i < count; i++, base += slotCount) {
      if (slots[base + slot] !== UNSET || slots[base + anchor] < 0) continue;
      const address = addresses[i];
      if (address >= 0 && address <= last) {
        slots[base + slot] = top + size * found;
        addresses[found++] = address;
      } else {
        slots[base + slot] = NOT_FOUND;
      }
    }
    takeSpace(frame, found * size);
    const target = frame.bytes.subarray(top, frame.top);
    if (target.length > 0) source.gather(addresses.subarray(0, found), size, target);
    return found;
  }

  /** Gives -1, which is in no file, for an address that has no value or is no whole number. */
  #computeAddresses(batch: RecordBatch, pointer: Pointer, addresses: Float64Array): void {
    for (let i = 0; i < addresses.length; i++) {
      batch.select(i);
      const address = this.reader.addressOf(batch.frame, pointer) ?? -1;
      addresses[i] = Number.isInteger(address) ? address : -1;
    }
  }

  #countMisses(batch: RecordBatch, pointer: Pointer, columns: number): void {
    const { frame, slotCount } = batch;
    for (let i = 0, at = pointer.slots[0]; i < batch.count; i++, at += slotCount) {
      if (frame.slots[at] !== NOT_FOUND) continue;
      batch.select(i);
      const address = this.reader.addressOf(frame, pointer);
      if (address === null) continue;
      const reason = `${subjectOf(pointer.node)} cannot be read at offset ${address}`;
      const first = { row: frame.row, offset: frame.offset, reason };
      batch.damage = mergeDamage(batch.damage, { outside: { count: columns, first } });
    }
  }
}

/** Sets every `step`th slot to the positions from `first` on, which lie `size` apart. */
function pointInTurn(slots: Int32Array, step: number, first: number, size: number): void {
  for (let i = 0, at = first | 0, { length } = slots; i < length; i += step, at = (at + size) | 0) slots[i] = at;
}

function linearAddressAt(batch: RecordBatch, linear: LinearAddress, i: number): number {
  const index = slotForNumber(batch.frame.slots[i * batch.slotCount + linear.indexSlot]);
  return linear.constant + linear.row * batch.record(i) + linear.offset * batch.offset(i) + linear.index * index;
}

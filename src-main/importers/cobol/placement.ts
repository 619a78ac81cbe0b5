/** Works out where each item of a record lies, with every OCCURS at its largest. */
import { quoted } from '../../messages/wording';
import type { Fail } from '../text-place';
import type { Item } from './items';
import { checkLimit } from './limits';
import type { Conventions } from './settings';
import { inherited, type Storage, storageOf } from './storage';

export interface Placed {
  item: Item;
  /** The offset from the start of the record to the first occurrence. */
  offset: number;
  /** The bytes of one occurrence. */
  size: number;
  count: number;
  /** An elementary item has a storage, and a group has children. */
  storage?: Storage;
  children: Placed[];
  /** The earlier item whose bytes this one reads in another way. */
  redefined?: Placed;
  /** Whether the item redefines another, or is redefined by one. */
  isShared?: boolean;
  /** The widest boundary that SYNCHRONIZED asks for in it. */
  align: number;
}

export const endOf = ({ offset, size, count }: Placed): number => offset + size * count;

/** An item and all that lie below it, in the order of the copybook. */
export function flattened(placed: Placed): Placed[] {
  return [placed, ...placed.children.flatMap(flattened)];
}

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

export function placeRecord(record: Item, conventions: Conventions, fail: Fail): Placed {
  /** `isPinned` says that the item must start at `start`, as it redefines another. */
  function place(item: Item, start: number, isPinned: boolean): Placed {
    const failHere = (message: string): never => fail(item.place, message);
    const count = item.occurs?.most ?? 1;
    let placed: Placed;
    if (item.children.length === 0) {
      const storage = storageOf(item, conventions, failHere);
      const align = inherited(item, 'isSynchronized') ? storage.align : 1;
      if (isPinned && start % align !== 0)
        failHere('It is SYNCHRONIZED, but redefines an item that is off its boundary.');
      placed = { item, offset: roundUp(start, align), size: storage.size, count, storage, children: [], align };
    } else {
      const children = placeChildren(item, start, isPinned);
      // Slack bytes before a group's first item belong to what comes before the group.
      const { offset } = children[0];
      const size = children.reduce((end, child) => Math.max(end, endOf(child)), 0) - offset;
      const align = children.reduce((widest, child) => Math.max(widest, child.align), 1);
      placed = { item, offset, size: item.occurs ? roundUp(size, align) : size, count, children, align };
    }
    checkLimit('bytes', endOf(placed), failHere);
    return placed;
  }

  function placeChildren(group: Item, start: number, isPinned: boolean): Placed[] {
    let end = start;
    /** The last item that has bytes of its own, and the names that those bytes go by. */
    let area: { first: Placed; names: Set<string | undefined> } | undefined;
    return group.children.map((item, index) => {
      const { redefines } = item;
      if (redefines && !area?.names.has(redefines.text.toUpperCase())) {
        fail(redefines, `${quoted(redefines.text)} is not the item just before this one at its level.`);
      }
      const redefined = redefines && area?.first;
      const placed: Placed = {
        ...place(item, redefined?.offset ?? end, !!redefined || (isPinned && index === 0)),
        redefined,
      };
      if (redefined) redefined.isShared = placed.isShared = true;
      else area = { first: placed, names: new Set() };
      area?.names.add((item.name ?? 'FILLER').toUpperCase());
      end = Math.max(end, endOf(placed));
      return placed;
    });
  }

  // A record that is one item, or that repeats, becomes a group round that item.
  const isGroup = record.children.length > 0 && !record.occurs;
  const only = { ...record, redefines: undefined };
  return place(
    isGroup ? record : { level: 0, name: record.name, place: record.place, children: [only], conditions: [] },
    0,
    true,
  );
}

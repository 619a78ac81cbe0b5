/** Frames in a sample of a file, and the rules by which one leads to the next. */

export interface Frame {
  at: number;
  size: number;
}

/** An unsigned integer at a fixed offset of every frame. */
export interface HeaderField {
  at: number;
  size: number;
  little: boolean;
}

/** A frame takes `extra` bytes, and `unit` more for each that its length field counts. */
export interface LengthRule {
  by: 'length';
  field: HeaderField;
  unit: number;
  extra: number;
}

export interface KindRule {
  by: 'kind';
  field: HeaderField;
  sizes: Map<number, number>;
}

export type SizeRule = LengthRule | KindRule | { by: 'fixed'; size: number };

export interface SyncFraming {
  sync: number[];
  rule: SizeRule;
}

/** A frame that touches another. One that touches a frame at both ends is seldom there by chance. */
export interface LinkedFrame extends Frame {
  isPreceded: boolean;
  isFollowed: boolean;
}

export const SMALLEST_FRAME = 4;
export const LARGEST_FRAME = 8400;
/** The fields that frame a message are looked for in this many bytes from its start. */
export const LONGEST_HEADER = 18;
/** Fewer frames than this prove nothing. */
export const FEWEST_FRAMES = 8;

export function valueAt(bytes: Uint8Array, start: number, { at, size, little }: HeaderField): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + bytes[start + at + (little ? size - 1 - i : i)];
  return value;
}

export const endOf = ({ at, size }: Frame): number => at + size;

export const byteField = (at: number): HeaderField => ({ at, size: 1, little: true });

/** The fields of one and two bytes that lie from `from` up to `to`, the wider first. */
export function fieldsIn(from: number, to: number): HeaderField[] {
  const offsets = Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);
  const words = offsets.slice(0, -1).flatMap((at) => [true, false].map((little) => ({ at, size: 2, little })));
  return [...words, ...offsets.map(byteField)];
}

export function hasSync(bytes: Uint8Array, at: number, sync: number[]): boolean {
  for (let i = 0; i < sync.length; i++) if (bytes[at + i] !== sync[i]) return false;
  return true;
}

/** Every offset at which the sync word occurs. */
export function placesOf(bytes: Uint8Array, sync: number[]): number[] {
  const places: number[] = [];
  const [first] = sync;
  for (let at = bytes.indexOf(first); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (hasSync(bytes, at, sync)) places.push(at);
  }
  return places;
}

/** It is 0 where no frame can start. */
function sizeAt(bytes: Uint8Array, at: number, rule: SizeRule): number {
  if (rule.by === 'fixed') return rule.size;
  const value = valueAt(bytes, at, rule.field);
  const size = rule.by === 'kind' ? (rule.sizes.get(value) ?? 0) : value * rule.unit + rule.extra;
  return size >= endOf(rule.field) && size >= SMALLEST_FRAME && size <= LARGEST_FRAME ? size : 0;
}

/** Goes from frame to frame. Where no sync word follows a frame, the search goes on inside it, as it may be cut short. */
export function walk(bytes: Uint8Array, { sync, rule }: SyncFraming, places = placesOf(bytes, sync)): LinkedFrame[] {
  const frames: LinkedFrame[] = [];
  let expected = 0;
  for (const at of places) {
    if (at < expected) continue;
    const size = sizeAt(bytes, at, rule);
    if (size === 0 || at + size > bytes.length) continue;
    const isPreceded = at === expected;
    const isFollowed = at + size === bytes.length || hasSync(bytes, at + size, sync);
    if (isPreceded || isFollowed) frames.push({ at, size, isPreceded, isFollowed });
    if (isFollowed) expected = at + size;
  }
  return frames;
}

export const isEnclosed = ({ isPreceded, isFollowed }: LinkedFrame): boolean => isPreceded && isFollowed;

export const bytesIn = (frames: Frame[]): number => frames.reduce((sum, { size }) => sum + size, 0);

export const smallestOf = (frames: Frame[]): number =>
  frames.reduce((least, { size }) => Math.min(least, size), Infinity);

export const largestOf = (frames: Frame[]): number => frames.reduce((most, { size }) => Math.max(most, size), 0);

/** At most `most` of the items, from all over. Steps of the golden ratio keep clear of any cycle among them. */
export function spread<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  const step = items.length / most;
  return Array.from({ length: most }, (_, i) => items[Math.floor((i + ((i * 0.618033988749895) % 1)) * step)]);
}

/** At most `most` of the items, in four runs of neighbours, so that counters still count. */
export function runsOf<Item>(items: Item[], most: number): Item[] {
  if (items.length <= most) return items;
  const each = Math.floor(most / 4);
  const starts = [0, 1, 2, 3].map((i) => Math.floor(((items.length - each) * i) / 3));
  return starts.flatMap((start) => items.slice(start, start + each));
}

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => number): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Each value with its count, the commonest first. */
export function commonest(values: number[]): { value: number; count: number }[] {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return Array.from(counts, ([value, count]) => ({ value, count })).sort((a, b) => b.count - a.count);
}

/** The value that all have, but for damage: that scatters, whereas a rare value that is meant comes again. */
export function constantOf(values: number[]): number | undefined {
  const [first, second] = commonest(values);
  const isConstant = first?.count >= 0.93 * values.length && (second?.count ?? 0) < Math.max(3, 0.004 * values.length);
  return isConstant ? first.value : undefined;
}

/** The bytes from `from` up to `to` of each frame, one after another. */
export function packed(bytes: Uint8Array, frames: Frame[], from: number, to: number): Uint8Array {
  const rows = new Uint8Array(frames.length * (to - from));
  frames.forEach(({ at }, row) => rows.set(bytes.subarray(at + from, at + to), row * (to - from)));
  return rows;
}

/**
 * Decides which bit-fields of a struct share a unit. Those that a record has share one as if its absent fields were not
 * written, so a field that follows one with an `if` may only be placed by the walk.
 */
import type { Endian } from './format';
import type { BitNeighbour, Node, Position } from './plan';
import { byteOrderOf } from './scalar';

export interface BitField {
  /** The unit's size in bytes. */
  size: number;
  endian: Endian;
  width: number;
}

export type BitPlace =
  | { kind: 'new-unit' }
  | { kind: 'shared'; position: Position; offset: number | null; firstBit: number }
  | { kind: 'walked'; after: BitNeighbour };

export class BitUnits {
  #last: BitNeighbour | null = null;
  /** The offset in the struct of the last field, when that is fixed. */
  #offset: number | null = null;
  /** The fewest bits that can be in use, for each kind of unit that can be open here. */
  readonly #leastUsed = new Map<string, number>();

  placeOf(field: BitField, isOptional: boolean): BitPlace {
    const last = this.#last;
    const used = this.#leastUsed.get(unitKind(field)) ?? Infinity;
    if (!last || used + field.width > field.size * 8) return { kind: 'new-unit' };
    if (isOptional || last.isOptional || last.firstBit === null) return { kind: 'walked', after: last };
    return { kind: 'shared', position: last.node.position, offset: this.#offset, firstBit: used };
  }

  /** Takes each field that has bytes, in order. `bits` is null for one that is no bit-field, which closes a unit. */
  pass(
    node: Node,
    offset: number | null,
    isOptional: boolean,
    bits: { field: BitField; place: BitPlace } | null,
  ): void {
    if (!isOptional) this.#leastUsed.clear();
    const firstBit = bits?.place.kind === 'shared' ? bits.place.firstBit : bits?.place.kind === 'walked' ? null : 0;
    this.#last = { node, isOptional, isBitField: bits !== null, firstBit, earlier: isOptional ? this.#last : null };
    this.#offset = offset;
    if (!bits) return;
    const kind = unitKind(bits.field);
    this.#leastUsed.set(kind, Math.min(this.#leastUsed.get(kind) ?? Infinity, (firstBit ?? 0) + bits.field.width));
  }
}

function unitKind({ size, endian }: BitField): string {
  const { little, wordsReversed } = byteOrderOf(endian, size);
  return `${size} ${little} ${wordsReversed}`;
}

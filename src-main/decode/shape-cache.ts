import type { Formula, Measure, Node, Plan } from '../layout/plan';
import type { Frame } from './frame';

const ENTRY_BITS = 12;
/** An entry is the two words of its key and the record's size, then the slots. */
const HEAD = 3;
const MOST_SLOTS = 512;

interface KeyWord {
  at: number;
  mask: number;
}

/**
 * Remembers walks. In most formats a tag or a length near the start of a record settles its whole shape, so records
 * with the same bytes there need only one walk between them.
 */
export class ShapeCache {
  readonly #entries: Int32Array;
  readonly #width: number;

  private constructor(
    readonly first: KeyWord,
    readonly second: KeyWord,
    readonly slotCount: number,
  ) {
    this.#width = HEAD + slotCount;
    this.#entries = new Int32Array(this.#width << ENTRY_BITS);
  }

  /** Null unless the shape depends only on bytes at fixed offsets that two words cover. */
  static of(plan: Plan): ShapeCache | null {
    const offsets = plan.slotCount <= MOST_SLOTS ? decidingBytes(plan) : null;
    if (!offsets) return null;
    const take = (): KeyWord => {
      const at = offsets[0] ?? 0;
      let mask = 0;
      while (offsets[0] < at + 4) mask |= 0xff << (8 * (Number(offsets.shift()) - at));
      return { at, mask };
    };
    const [first, second] = [take(), take()];
    return offsets.length === 0 ? new ShapeCache(first, second, plan.slotCount) : null;
  }

  /** The entry for the record at `start`, whose lead must be there. Its size is 0 until it has been stored. */
  find(view: DataView, start: number): number {
    const entries = this.#entries;
    const a = view.getInt32(start + this.first.at, true) & this.first.mask;
    const b = view.getInt32(start + this.second.at, true) & this.second.mask;
    const entry = (Math.imul(a ^ Math.imul(b, 0x85ebca6b), 0x9e3779b1) >>> (32 - ENTRY_BITS)) * this.#width;
    if (entries[entry] !== a || entries[entry + 1] !== b) {
      entries[entry] = a;
      entries[entry + 1] = b;
      entries[entry + 2] = 0;
    }
    return entry;
  }

  sizeAt(entry: number): number {
    return this.#entries[entry + 2];
  }

  store(entry: number, { slots, base }: Frame, size: number): void {
    this.#entries[entry + 2] = size;
    for (let slot = 0; slot < this.slotCount; slot++) {
      this.#entries[entry + HEAD + slot] = slots[base + slot] - (slots[base + slot] < 0 ? 0 : slots[base]);
    }
  }

  restore(entry: number, { slots, base }: Frame, start: number): void {
    const entries = this.#entries;
    for (let slot = 0; slot < this.slotCount; slot++) {
      const offset = entries[entry + HEAD + slot];
      slots[base + slot] = offset < 0 ? offset : start + offset;
    }
  }
}

/** The offsets of the bytes that a walk looks at, in order; null if it also depends on anything else. */
function decidingBytes(plan: Plan): number[] | null {
  const offsets = new Set<number>();
  const seen = new Set<Formula>();
  const isFixedMeasure = (measure: Measure | null): boolean => {
    if (measure === null || typeof measure === 'number' || seen.has(measure)) return true;
    seen.add(measure);
    if (measure.calls.size > 0) return false;
    return [...measure.operands.values()].every((operand) => {
      if (operand.kind === 'rest')
        return operand.room.kind === 'ended' || (operand.room.kind === 'sized' && isFixedMeasure(operand.room.size));
      if (operand.kind === 'at') return operand.spot.pointer === undefined;
      if (operand.kind !== 'field') return operand.kind === 'constant' || operand.kind === 'index';
      const { formula, position, walked, lead } = operand.node;
      if (formula) return isFixedMeasure(formula);
      if (position.slot !== plan.root.position.slot || walked || lead > 8) return false;
      for (let byte = 0; byte < lead; byte++) offsets.add(position.offset + byte);
      return true;
    });
  };
  const isFixedNode = (node: Node | null): boolean => {
    if (!node?.walked) return true;
    if (node.until) return false;
    if (node.kind === 'scalar') return !!node.sizing?.formula && isFixedMeasure(node.sizing.formula);
    if (node.kind === 'list') return isFixedMeasure(node.count) && isFixedNode(node.element);
    const runsAreFixed = node.runs.every((run) => [run.test, run.at].every(isFixedMeasure) && isFixedNode(run.tail));
    return runsAreFixed && isFixedMeasure(node.givenSize);
  };
  return isFixedNode(plan.root) && isFixedMeasure(plan.givenSize) ? [...offsets].sort((a, b) => a - b) : null;
}

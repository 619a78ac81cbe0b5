/** Tells which bytes of a record decided its walk, so that another record with the same bytes there needs none. */
import type { Formula, Measure, Node, Plan, ScalarNode } from '../layout/plan';
import type { Frame } from './frame';
import { inTurn, traversal } from './tree';

/** Some of the four bytes that lie `at` bytes into a record. */
export interface KeyWord {
  at: number;
  mask: number;
}

export interface ShapeKeys {
  /** Whether all the deciding fields lie at fixed offsets. */
  isFixed: boolean;
  /** Whether a formula has one value in all records that have the same key. */
  settles(formula: Formula): boolean;
  /** Gives the key of the record that has just been walked, or null if its walk looked at more than a key can hold. */
  of(frame: Frame): KeyWord[] | null;
}

const LONGEST_FIELD = 16;
const MOST_WORDS = 8;

/**
 * Works out how to key a plan's records by their shape. Gives null if none of them can have a key. A short sync word is
 * made part of the key, so that finding a record's shape checks that too.
 */
export function shapeKeys(plan: Plan, syncWord: ScalarNode | null): ShapeKeys | null {
  const walk = new WalkInputs();
  if (!walk.follows(plan.root) || !walk.followsMeasure(plan.givenSize)) return null;
  if (syncWord && syncWord.minBytes <= 4) walk.fields.add(syncWord);

  let words: KeyWord[] = [];
  let lastSlot = -1;
  const addBytes = (node: ScalarNode, frame: Frame): boolean => {
    const start = frame.startOf(node) - frame.slots[frame.base];
    for (let at = start; at < start + node.minBytes; at++) {
      // Fields of one slot are present together, so records that agree so far will also agree on the next word's place.
      const last = words.at(-1);
      if (last && lastSlot === node.position.slot && at >= last.at && at < last.at + 4)
        last.mask |= 0xff << (8 * (at - last.at));
      else words.push({ at, mask: 0xff });
      lastSlot = node.position.slot;
    }
    return words.length <= MOST_WORDS;
  };
  const unvisited = new Set(walk.fields);
  const visit = traversal(plan.root, (node, inner) => {
    if (node.pointer) return null;
    const refuse = walk.opaque.has(node) ? () => false : null;
    if (node.kind !== 'scalar') return refuse ?? (node.kind === 'list' ? null : inner);
    if (!unvisited.delete(node)) return refuse;
    return inTurn(refuse, (frame) => !node.walked && node.minBytes <= LONGEST_FIELD && addBytes(node, frame));
  });
  if (unvisited.size > 0) return null;
  return {
    isFixed: [...walk.fields].every(({ position }) => position.slot === plan.root.position.slot),
    settles(formula) {
      const used = new WalkInputs();
      return used.followsMeasure(formula) && [...used.fields].every((field) => walk.fields.has(field));
    },
    of(frame) {
      words = [];
      if (visit !== null && !visit(frame)) return null;
      return words.length > 0 ? words : [{ at: 0, mask: 0 }];
    },
  };
}

/** Gathers what the walk of a plan can depend on. */
class WalkInputs {
  /** The fields whose values the walk uses. */
  readonly fields = new Set<ScalarNode>();
  /** The nodes whose walk depends on more than those: a search for a delimiter, say, or the record's offset. */
  readonly opaque = new Set<Node>();
  readonly #formulas = new Map<Formula, boolean>();

  /** Gives false for an opaque node. */
  follows(node: Node | null): boolean {
    if (node === null || !node.walked || (!node.until && this.#followsParts(node))) return true;
    this.opaque.add(node);
    return false;
  }

  followsMeasure(measure: Measure | null): boolean {
    if (measure === null || typeof measure === 'number') return true;
    const known = this.#formulas.get(measure);
    if (known !== undefined) return known;
    this.#formulas.set(measure, true);
    const follows = measure.calls.size === 0 && this.#followsOperands(measure);
    this.#formulas.set(measure, follows);
    return follows;
  }

  #followsParts(node: Node): boolean {
    if (node.kind === 'scalar') return !!node.sizing?.formula && this.followsMeasure(node.sizing.formula);
    if (node.kind === 'list') return !node.element.walked && this.followsMeasure(node.count);
    // An opaque part that has a condition spoils only the records that have it.
    const followsRuns = node.runs.every(
      ({ test, at, walkedPart }) =>
        this.followsMeasure(test) && this.followsMeasure(at) && (this.follows(walkedPart) || test !== null),
    );
    return followsRuns && this.followsMeasure(node.givenSize);
  }

  #followsOperands({ operands }: Formula): boolean {
    return [...operands.values()].every((operand) => {
      if (operand.kind === 'rest') {
        const { room } = operand;
        return room.kind === 'ended' || (room.kind === 'sized' && this.followsMeasure(room.size));
      }
      if (operand.kind === 'at') return operand.spot.pointer === undefined;
      if (operand.kind !== 'field') return operand.kind === 'constant';
      if (operand.node.pointer) return false;
      if (operand.node.formula) return this.followsMeasure(operand.node.formula);
      this.fields.add(operand.node);
      return true;
    });
  }
}

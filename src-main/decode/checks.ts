/** Runs the checks of a plan's fields on a record. */
import { isTrue } from '../layout/expression/evaluate';
import { keysOf } from '../layout/keys';
import type { Node, Plan, ScalarNode } from '../layout/plan';
import { Frame } from './frame';
import type { ShapeKeys } from './shape-keys';
import { allInTurn, inTurn, throughout, traversal, type MakeVisit } from './tree';
import { formulaGetter, operandGetter } from './values';
import type { Visit } from './walk';

/** A byte that every valid record has at a fixed offset, which lets a search pass quickly over noise. */
export interface Signature {
  field: ScalarNode;
  offset: number;
  /** Holds 1 for each value that the byte can have. */
  allowed: Uint8Array;
}

export class Checks {
  /** The field whose check failed last. */
  failed: Node;
  /** A field whose `require` did not hold. Whoever runs the checks clears it first. */
  unmet: Node | null = null;
  /** The checks that need no walk, only the bytes that every record starts with, such as that of a sync word. Null if there are none. */
  readonly early: Visit | null;
  readonly others: Visit | null;
  readonly signature: Signature | null;
  readonly #root: Node;
  readonly #earlyNodes = new Set<ScalarNode>();
  /** For each node, its own check and requirement or, for a list or a `from` field, all those within it too. */
  readonly #visits = new Map<Node, Visit | null>();

  constructor({ root, hasChecks }: Plan) {
    this.failed = this.#root = root;
    this.others = hasChecks ? traversal(root, this.#makeVisit) : null;
    const early = [...this.#earlyNodes];
    this.early = early.map((node) => this.#checkOf(node)).reduce(inTurn, null);
    this.signature = early.map(signatureOf).find((found) => found !== null) ?? null;
  }

  /**
   * Gives what does the work of `early` and `others` for all records of the shape that the frame is on. It leaves out the fields that
   * they lack, and the checks that the shape alone makes true.
   */
  forShape(frame: Frame, keys: ShapeKeys): Visit | null {
    const within = (node: Node): Visit | null => {
      const isWhole = node.pointer !== undefined || node.kind === 'list';
      if (!this.#visits.has(node)) {
        const make = (): Visit | null => inTurn(this.#checkOf(node), this.#requirementOf(node));
        this.#visits.set(node, isWhole ? traversal(node, this.#makeVisit) : make());
      }
      const own = this.#visits.get(node) ?? null;
      if (isWhole) return own;
      const start = frame.startOf(node);
      if ((node.kind === 'scalar' ? frame.endOf(node, start) : start) < 0) return null;
      const isSettled = node.check && !node.requirement && keys.settles(node.check) && own?.(frame);
      const members = node.kind === 'scalar' ? [] : node.members;
      const inner = members.flatMap(({ node: member, case: option }) =>
        option && frame.numberIn(option.choice.slot) !== option.number ? [] : [within(member)],
      );
      return inTurn(allInTurn(inner), isSettled ? null : own);
    };
    return within(this.#root);
  }

  readonly #makeVisit: MakeVisit = (node, inner) => inTurn(throughout(node, inner), this.#ownOf(node));

  #ownOf(node: Node): Visit | null {
    const isEarly = node.kind === 'scalar' && needsNoWalk(node, this.#root.position.slot);
    if (isEarly) this.#earlyNodes.add(node);
    return inTurn(isEarly ? null : this.#checkOf(node), this.#requirementOf(node));
  }

  #checkOf(node: Node): Visit | null {
    if (!node.check) return null;
    const get = formulaGetter(node.check);
    return (frame) => {
      if (isTrue(get(frame))) return true;
      this.failed = node;
      return false;
    };
  }

  #requirementOf(node: Node): Visit | null {
    if (!node.requirement) return null;
    const get = formulaGetter(node.requirement);
    return (frame) => {
      if (!isTrue(get(frame))) this.unmet = node;
      return true;
    };
  }
}

function needsNoWalk(node: ScalarNode, rootSlot: number): boolean {
  const isFixed = ({ position, walked, formula }: ScalarNode): boolean =>
    position.slot === rootSlot && !walked && !formula;
  if (!node.check || node.check.calls.size > 0 || !isFixed(node)) return false;
  return [...node.check.operands.values()].every(
    (one) => one.kind === 'constant' || (one.kind === 'field' && isFixed(one.node)),
  );
}

/**
 * Gives the signature of a field whose check allows only a few values, with first bytes that are plain to see. Any
 * other field gives null.
 */
function signatureOf(node: ScalarNode): Signature | null {
  const isPlainText = node.base.kind === 'char' && node.encoding === 'utf-8' && !node.trim;
  if (!node.check || node.bits || node.minBytes > 64 || !(isPlainText || node.base.kind === 'integer')) return null;
  const allowed = new Uint8Array(256);
  const frame = new Frame(Int32Array.of(0), () => {});
  const get = operandGetter({ ...node, position: { slot: 0, offset: 0 } });
  frame.reserve(node.minBytes);
  for (const key of keysOf(node.check).keys) {
    const value = key.get(node) ?? null;
    if (value === null || value === '' || String(value).startsWith('\\')) return null;
    const bytes = typeof value === 'string' ? new TextEncoder().encode(value) : bytesOf(BigInt(value), node);
    frame.bytes.fill(0).set(bytes.subarray(0, node.minBytes));
    // Reading the bytes back shows that they are the value's, whatever else the type does.
    if (get(frame) !== value) return null;
    allowed[bytes[0]] = 1;
  }
  return { field: node, offset: node.position.offset, allowed };
}

function bytesOf(value: bigint, { minBytes, little }: ScalarNode): Uint8Array {
  const bytes = Uint8Array.from({ length: minBytes }, (_, i) => Number(BigInt.asUintN(8, value >> BigInt(8 * i))));
  return little ? bytes : bytes.reverse();
}

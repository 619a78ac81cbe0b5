/** Runs the checks of a plan's fields on a record. */
import { isTrue } from '../layout/expression/evaluate';
import { keysOf } from '../layout/keys';
import type { Node, Plan, ScalarNode } from '../layout/plan';
import { Frame } from './frame';
import { inTurn, throughout, traversal } from './tree';
import { formulaGetter, operandGetter } from './values';
import type { Visit } from './walk';

/** A byte that every valid record has at a fixed offset, which lets a search pass quickly over noise. */
export interface Signature {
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

  constructor(plan: Plan) {
    const { root } = plan;
    const early: ScalarNode[] = [];
    const visitOf = (node: Node): Visit | null => {
      if (!node.check) return null;
      const get = formulaGetter(node.check);
      return (frame) => {
        if (isTrue(get(frame))) return true;
        this.failed = node;
        return false;
      };
    };
    const requirementOf = (node: Node): Visit | null => {
      if (!node.requirement) return null;
      const get = formulaGetter(node.requirement);
      return (frame) => {
        if (!isTrue(get(frame))) this.unmet = node;
        return true;
      };
    };
    this.failed = root;
    this.others = !plan.hasChecks
      ? null
      : traversal(root, (node, inner) => {
          if (node.kind !== 'scalar' || !needsNoWalk(node, root.position.slot))
            return inTurn(inTurn(throughout(node, inner), visitOf(node)), requirementOf(node));
          early.push(node);
          return requirementOf(node);
        });
    this.early = early.map(visitOf).reduce(inTurn, null);
    this.signature = early.map(signatureOf).find((found) => found !== null) ?? null;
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
  return { offset: node.position.offset, allowed };
}

function bytesOf(value: bigint, { minBytes, little }: ScalarNode): Uint8Array {
  const bytes = Uint8Array.from({ length: minBytes }, (_, i) => Number(BigInt.asUintN(8, value >> BigInt(8 * i))));
  return little ? bytes : bytes.reverse();
}

/** The kernel's calls that make cells of arrays whose elements are all of one size. decode/list-text.ts is the definition. */
import { isShown, type ListNode, type Node, type ScalarNode } from '../layout/plan';
import { JSON_LINES, type Dialect } from './dialect';
import { cellStride, type KernelMemory } from './kernel-memory';
import { scalarPass } from './scalar-pass';
import { place, type Workspace } from './workspace';

/** A batch with more numbers than this in one column would take too much memory, at about 100 bytes each. */
const MOST_VALUES = 2 ** 21;
const NULL = 'null';

/** The pass gives false if it left all the cells to the plain formatter. */
export function listPass(
  node: ListNode,
  raw: boolean,
  memory: KernelMemory,
  dialect: Dialect,
): ((cells: number, space: Workspace) => boolean) | null {
  const { element } = node;
  const shape: Shape = { slot: element.position.slot, leads: [''], leaves: [] };
  if (element.walked || element.minBytes === 0 || !addShape(element, shape) || shape.leaves.length === 0) return null;
  const { leads, leaves } = shape;
  leads[leaves.length] += ',';
  const passes = leaves.flatMap((leaf) => {
    const column = raw ? leaf.column?.raw : leaf.column;
    return (column && scalarPass(leaf, column, memory, JSON_LINES)) ?? [];
  });
  if (passes.length < leaves.length) return null;
  const { calls } = memory;
  const leadsAt = memory.putTexts(leads);
  const leadBytes = Buffer.byteLength(leads.join(''));
  const nullAt = memory.constant(NULL, () => memory.copyIn(Buffer.from(NULL)));

  return (listCells, space) => {
    const count = place(node, space, calls) / element.minBytes;
    if (count * leaves.length > MOST_VALUES) return false;
    const stride = cellStride(count);
    const [starts, states, values] = [4, 1, 8].map((size) => memory.reserve(count * size));
    const cells = memory.reserve(stride * leaves.length);
    calls.placeElements(starts, space.values, element.minBytes);

    let length = count * leadBytes;
    memory.setDialect(JSON_LINES);
    const isWhole = leaves.every(({ position, minBytes, missing }, i) => {
      calls.beginColumn(cells + i * stride, states, count);
      calls.placeFixed(position.offset, starts, 4, minBytes);
      passes[i](values, count, count * minBytes);
      if (missing !== null) calls.fillEmpty(nullAt, nullAt + NULL.length);
      length += calls.totalLength();
      return calls.declinedCount() === 0;
    });
    memory.setDialect(dialect);
    calls.resumeColumn(listCells, space.states, space.count);
    if (!isWhole) return false;
    memory.withArena(length, space.count, () => calls.joinLists(space.values, cells, stride, leadsAt, leaves.length));
    return true;
  };
}

/** An element as JSON: the text before each of its values, and after the last. */
interface Shape {
  slot: number;
  leads: string[];
  leaves: ScalarNode[];
}

/** Gives false if there is a list within the node, or a field that is never there. */
function addShape(node: Node, shape: Shape): boolean {
  const { leads, leaves } = shape;
  if (node.kind === 'list' || node.position.slot !== shape.slot) return false;
  if (node.kind === 'scalar') {
    leaves.push(node);
    leads.push('');
    return true;
  }
  const isArray = node.kind === 'array';
  leads[leaves.length] += isArray ? '[' : '{';
  const isFlat = node.members
    .filter((member) => isShown(member.node))
    .every((member, i) => {
      leads[leaves.length] += (i > 0 ? ',' : '') + (isArray ? '' : `${JSON.stringify(member.name)}:`);
      return addShape(member.node, shape);
    });
  leads[leaves.length] += isArray ? ']' : '}';
  return isFlat;
}

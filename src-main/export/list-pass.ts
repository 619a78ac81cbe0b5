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
  const template: Template = { slot: element.position.slot, separators: [''], leaves: [] };
  if (element.walked || element.minBytes === 0 || !addToTemplate(element, template) || template.leaves.length === 0)
    return null;
  const { separators, leaves } = template;
  separators[leaves.length] += ',';
  const passes = leaves.flatMap((leaf) => {
    const column = raw ? leaf.column?.raw : leaf.column;
    return (column && scalarPass(leaf, column, memory, JSON_LINES)) ?? [];
  });
  if (passes.length < leaves.length) return null;
  const { calls } = memory;
  const separatorsAt = memory.putTexts(separators);
  const separatorBytes = Buffer.byteLength(separators.join(''));
  const nullAt = memory.constant(NULL, () => memory.copyIn(Buffer.from(NULL)));

  return (listCells, space) => {
    const count = place(node, space, calls) / element.minBytes;
    if (count * leaves.length > MOST_VALUES) return false;
    const stride = cellStride(count);
    const [starts, states, values] = [4, 1, 8].map((size) => memory.reserve(count * size));
    const cells = memory.reserve(stride * leaves.length);
    calls.placeElements(starts, space.values, element.minBytes);

    let length = count * separatorBytes;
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
    memory.withArena(length, space.count, () =>
      calls.joinLists(space.values, cells, stride, separatorsAt, leaves.length),
    );
    return true;
  };
}

/** An element as JSON: the text before each of its values, and after the last. */
interface Template {
  slot: number;
  separators: string[];
  leaves: ScalarNode[];
}

/** Gives false if there is a list within the node, or a field that is never there. */
function addToTemplate(node: Node, template: Template): boolean {
  const { separators, leaves } = template;
  if (node.kind === 'list' || node.position.slot !== template.slot) return false;
  if (node.kind === 'scalar') {
    leaves.push(node);
    separators.push('');
    return true;
  }
  const isArray = node.kind === 'array';
  separators[leaves.length] += isArray ? '[' : '{';
  const isFlat = node.members
    .filter((member) => isShown(member.node))
    .every((member, i) => {
      separators[leaves.length] += (i > 0 ? ',' : '') + (isArray ? '' : `${JSON.stringify(member.name)}:`);
      return addToTemplate(member.node, template);
    });
  separators[leaves.length] += isArray ? ']' : '}';
  return isFlat;
}

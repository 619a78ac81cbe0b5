/** Finds the rows that a record gives the tables of its plan. */
import type { ListNode, Node, Plan, TablePlan } from '../layout/plan';
import { DAMAGED, type Framer } from './framing';
import type { Frame } from './frame';
import { ROWS } from './record-index';
import { inTurn, throughout, traversal } from './tree';
import type { Visit } from './walk';

/** Bounds what the shape cache holds of a record's rows. */
const MOST_LISTED = 256;

/**
 * Takes rows of the plan's table number `table`, with the frame on the first. There is more than one only for a `list` of
 * equal elements. It gives false to end the visit.
 */
export type TakeRows = (table: number, count: number, list: ListNode | null) => boolean;

/** Makes the function that hands over the rows of the record that a framer has found, in the order of the file. */
export function rowVisitor(plan: Plan, take: TakeRows, wanted: TablePlan[] = plan.tables): (framer: Framer) => boolean {
  const isWanted = new Set(wanted);
  const numbers = new Map(plan.tables.flatMap((table, number) => (isWanted.has(table) ? [[table, number]] : [])));
  const fields = traversal(plan.root, (node, inner) => {
    const number = node.table && numbers.get(node.table);
    if (number === undefined) return throughout(node, inner);
    const hasEqualRows = node.kind === 'list' && !inner && !node.element.walked && plan.memoryCount === 0;
    if (hasEqualRows) return elementsVisit(node, (count) => take(number, count, node));
    return throughout(
      node,
      inTurn(() => take(number, 1, null), inner),
    );
  });
  const hasOwnRows = numbers.has(plan.tables[0]);
  // In a damaged record the walk may have placed a table's fields on bytes that are not theirs.
  return (framer) =>
    (!hasOwnRows || take(0, 1, null)) && (fields === null || framer.verdict === DAMAGED || fields(framer.frame));
}

/** Makes the function that adds the rows of the record that a framer has found to an index entry, all but its own row. */
export function rowCounter(plan: Plan): (framer: Framer, totals: Float64Array) => void {
  let entry: Float64Array = new Float64Array(0);
  const visit = rowVisitor(plan, (table, count) => (entry[ROWS + table] += count) >= 0, plan.tables.slice(1));
  return (framer, totals) => {
    entry = totals;
    visit(framer);
  };
}

/** The rows that a record gives the tables, all but its own row, in the order of the file. */
export interface RecordRows {
  /** Pairs of a table's number and a count of rows. */
  counts: number[];
  /** Whether any row is in a list, and so needs a visit to put the frame on it. */
  needsVisit: boolean;
}

/** Makes the function that lists the rows of the record that a framer has found. It gives null if they are very many. */
export function rowLister(plan: Plan): (framer: Framer) => RecordRows | null {
  const listed = new Set(tablesInLists(plan.root));
  let rows: RecordRows;
  const take: TakeRows = (table, count) => {
    rows.needsVisit ||= listed.has(plan.tables[table]);
    return rows.counts.push(table, count) <= MOST_LISTED;
  };
  const visit = rowVisitor(plan, take, plan.tables.slice(1));
  return (framer) => {
    rows = { counts: [], needsVisit: false };
    return visit(framer) ? rows : null;
  };
}

/** The tables whose rows are the elements of a list, or lie within them. */
export function tablesInLists(node: Node, isInList = false): TablePlan[] {
  const isListed = isInList || node.kind === 'list';
  const inner = node.kind === 'scalar' ? [] : node.kind === 'list' ? [node.element] : node.members.map((m) => m.node);
  return [...(isListed && node.table ? [node.table] : []), ...inner.flatMap((each) => tablesInLists(each, isListed))];
}

function elementsVisit(list: ListNode, take: (count: number) => boolean): Visit {
  const [slot, slotsEnd] = list.slots;
  const { minBytes } = list.element;
  return (frame: Frame) => {
    const start = frame.startOf(list);
    const count = list.walked ? (frame.endOf(list, start) - start) / minBytes : Number(list.count);
    frame.slots[frame.base + slot] = start;
    frame.clear(slot + 1, slotsEnd);
    return count === 0 || take(count);
  };
}

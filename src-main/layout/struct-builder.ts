/** Places a struct's members one after another, and groups them into runs. */
import {
  alignUp,
  type Case,
  type Formula,
  type Measure,
  type Member,
  type Node,
  type Position,
  type Run,
} from './plan';

export interface Placement {
  align: number;
  at: Measure | null;
  /** A formula, or whether the member is there in every record or in none. */
  test: Formula | boolean;
  /** Whether it is a bit-field that the walk may put in an earlier member's unit. */
  mayShare?: boolean;
  case?: Case;
}

/** Builds a member's node once its position is known. `offset` is from the struct's start, if that is fixed. */
export type MakeNode = (position: Position, offset: number | null) => Node;

/** Lays members out one after another, and starts a new run wherever a position stops being fixed. */
export class StructBuilder {
  readonly members: Member[] = [];
  readonly runs: Run[] = [];
  /** The end of the furthest member, when that is the same in every record. */
  extent: number | null = 0;
  /** The end of the last member, likewise. */
  #cursor: number | null = 0;
  /** The run that can take more members, and its position. */
  #open: { run: Run; start: Position } | null;

  constructor(
    position: Position,
    readonly newSlot: () => number,
  ) {
    this.#open = { run: this.#addRun(null, null, null, 1), start: position };
  }

  get walked(): boolean {
    return this.runs.length > 1 || this.runs[0].walkedPart !== null;
  }

  add(name: string, placement: Placement, make: MakeNode): Member {
    const { align, at, test, mayShare = false } = placement;
    if (test === false) return this.addAside(name, null, make({ slot: this.newSlot(), offset: 0 }, null));

    const following = this.#cursor === null || mayShare ? null : alignUp(this.#cursor, align);
    const offset = at === null ? following : typeof at === 'number' ? at : null;
    let open = this.#open;
    // The first run starts where the struct does, so any alignment can be worked out in it.
    const aligns = open && (open.run.slot === null || align <= open.run.align);
    const joins = test === true && !mayShare && (at === null ? aligns : offset !== null && !this.walked);
    if (!open || !joins) {
      const slot = this.newSlot();
      const run = this.#addRun(slot, test === true ? null : test, at ?? offset, at === null ? align : 1);
      run.case = placement.case;
      open = { run, start: { slot, offset: 0 } };
    }

    const { run, start } = open;
    const inRun = !joins ? 0 : typeof at === 'number' ? at : alignUp(run.advance, align);
    const node = make({ slot: start.slot, offset: start.offset + inRun }, offset);
    run.nodes.push(node);
    run.minBytes = Math.max(run.minBytes, inRun + node.minBytes);
    run.advance = inRun + (node.walked ? 0 : node.minBytes);
    if (node.walked) run.walkedPart = node;
    this.#open = node.walked || test !== true || mayShare ? null : open;
    this.#passOver(offset === null || node.size === null ? null : offset + node.size, test !== true);
    return Object.assign(this.addAside(name, offset, node), { case: placement.case });
  }

  /** Adds a member that takes no room: a bit-field in an earlier member's unit, or a field that is never there. */
  addAside(name: string, offset: number | null, node: Node): Member {
    const member = { name, offset, node };
    this.members.push(member);
    return member;
  }

  /** A member that is only sometimes there leaves fixed whatever it would not change. */
  #passOver(end: number | null, optional: boolean): void {
    const extent = end === null || this.extent === null ? null : Math.max(this.extent, end);
    this.extent = optional && extent !== this.extent ? null : extent;
    this.#cursor = optional && end !== this.#cursor ? null : end;
  }

  #addRun(slot: number | null, test: Formula | null, at: Measure | null, align: number): Run {
    const run = { slot, test, at, align, minBytes: 0, advance: 0, walkedPart: null, nodes: [] };
    this.runs.push(run);
    return run;
  }
}

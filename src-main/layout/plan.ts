/**
 * A descriptor compiled for one file: where every value lies, and what must be worked out record by record.
 *
 * A value lies a fixed number of bytes after a *slot*. Slot 0 is the start of the record, and is all that a plain struct
 * needs. Each place where the layout can differ between records gets another slot, which a walk over the record fills
 * in with a position, or leaves negative when the record has no such part.
 */
import type { Column } from './column';
import type { Value, ValueType } from './expression/evaluate';
import type { Expression } from './expression/parse';
import type { BaseType } from './base-types';
import type { Trim } from './format';

export interface Position {
  slot: number;
  offset: number;
}

export type Operand =
  | { kind: 'constant'; type: ValueType; value: Value }
  | { kind: 'field'; type: ValueType; node: ScalarNode }
  | { kind: 'row' | 'offset'; type: 'integer' };

/** A checked expression, with what each name in it stands for. */
export interface Formula {
  source: string;
  expression: Expression;
  operands: Map<string, Operand>;
  type: ValueType;
  /** Counted through the `calc` fields that it uses. */
  depth: number;
}

/** A number when it is the same in every record. */
export type Measure = number | Formula;

interface NodeBase {
  /** The column's name, or the start of its columns' names. */
  path: string;
  position: Position;
  /** The bytes taken, when that is the same in every record. */
  size: number | null;
  /** The bytes from `position` on that every record with this node has, whatever a walk finds after them. */
  lead: number;
  /** Whether a walk has anything to work out within it. */
  walked: boolean;
}

export interface ScalarNode extends NodeBase {
  kind: 'scalar';
  base: BaseType;
  little: boolean;
  /** Whether its 16-bit words must be put in the opposite order before it is read. */
  wordsReversed: boolean;
  /** A bit-field's place in its bytes, read as one integer. `shift` counts from the low end in either byte order. */
  bits: { shift: number; width: number } | null;
  /** For a bit-field whose unit depends on which fields the record has: the slot for its first bit, and those fields. */
  sharing?: { slot: number; after: BitNeighbour };
  /** For a value whose size varies: the slot for its end, and the size's formula, unless the bytes themselves tell. */
  sizing: { slot: number; formula: Formula | null } | null;
  encoding: string;
  trim: Trim;
  /** The stored value that stands for none, as an expression would see it; for `number[n]`, its text. */
  missing: Value;
  /** The value of a `calc`. */
  formula: Formula | null;
  /** A scale or an addend that differs from record to record. */
  scaling: { scale: Formula; add: Formula } | null;
  /** Null for padding and hidden fields. Within a list it has no index, and only says how to show the value. */
  column: Column | null;
}

/** A field that may be the last before a bit-field. If a record lacks it, `earlier` is the next to ask. */
export interface BitNeighbour {
  node: Node;
  isOptional: boolean;
  isBitField: boolean;
  /** Null if the walk decides it. */
  firstBit: number | null;
  earlier: BitNeighbour | null;
}

export interface Member {
  /** A field's name, or an element's index. */
  name: string;
  /** From the start of the enclosing struct, when that is the same in every record. */
  offset: number | null;
  node: Node;
}

/** Neighbours that lie at fixed offsets from one slot. Only the last, the `tail`, can need a walk of its own. */
export interface Run {
  /** Null for a struct's first run, which lies at the struct's own position. */
  slot: number | null;
  test: Formula | null;
  /** Where it starts in the struct; when null, after the run before it, on a multiple of `align`. */
  at: Measure | null;
  align: number;
  lead: number;
  /** From the run's start to its tail or, with no tail, to where the next run would start. */
  advance: number;
  tail: Node | null;
  nodes: Node[];
}

/** A struct, or a fixed array that is written out as columns. */
export interface StructNode extends NodeBase {
  kind: 'struct' | 'array';
  /** One for each field of the descriptor, in order. */
  members: Member[];
  runs: Run[];
  /** The `size` option. */
  givenSize: Measure | null;
  /** With no given size, it is padded to a multiple of this. */
  align: number;
  /** The slots within it are those from the first up to the second. */
  slots: [number, number];
}

/** A long or variable array, which is one cell. Its element has a slot of its own, set anew for each element. */
export interface ListNode extends NodeBase {
  kind: 'list';
  count: Measure;
  element: Node;
  /** The element's slot, and the end of the slots within the element. */
  slots: [number, number];
  /** For the list's end, if it is walked. */
  endSlot: number;
  column: Column | null;
}

export type Node = ScalarNode | StructNode | ListNode;

export interface Plan {
  root: StructNode;
  columns: Column[];
  /** The node of each column. */
  leaves: (ScalarNode | ListNode)[];
  /** Every value that an expression can name, by path. */
  scalars: Map<string, ScalarNode>;
  slotCount: number;
  /** The layout's `size`. */
  givenSize: Measure | null;
  /** The bytes from one record to the next, when that is the same for all. */
  stride: number | null;
  /** Whether anything in it was worked out from `$size`, so that it may not fit the same file once that has grown. */
  usesFileSize: boolean;
}

/** Whether its value comes from a function, one record at a time, and not from a loop over its bytes. */
export function isComputed({ formula, sharing }: ScalarNode): boolean {
  return formula !== null || sharing !== undefined;
}

/** The slot that a record has if it has the whole value: that of its end or, with a fixed size, of its start. */
export function lastSlotOf(node: ScalarNode | ListNode): number {
  if (node.kind === 'list') return node.walked ? node.endSlot : node.position.slot;
  return node.sizing?.slot ?? node.position.slot;
}

export function alignUp(offset: number, align: number): number {
  return align === 1 ? offset : Math.ceil(offset / align) * align;
}

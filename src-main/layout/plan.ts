/**
 * A descriptor compiled for one file: where every value lies, and what must be worked out record by record.
 *
 * A value lies a fixed number of bytes after a *slot*. Slot 0 is the start of the record, and is all that a plain struct
 * needs. Each place where the layout can differ between records gets another slot, which a walk over the record fills
 * in with a position, or leaves at -1 when the record has no such part. docs/architecture.md draws an example.
 */
import type { Checksum } from './checksums';
import type { Column } from './column';
import type { Value, ValueType } from './expression/evaluate';
import type { Expression } from './expression/parse';
import type { BaseType } from './base-types';
import type { Trim } from './format';

export interface Position {
  slot: number;
  offset: number;
}

/** A position, with what it takes to find its bytes and to trace them back to the file. */
export interface Spot {
  position: Position;
  /** The innermost `from` field that the spot lies in. */
  pointer?: Pointer;
  /** The innermost struct with `fill` that it lies in, within that pointer. */
  filled?: Filled;
}

/** A field with `from`. Its bytes are fetched when they are first wanted, and its node has slots of its own. */
export interface Pointer {
  address: Measure;
  /** The extension of the file that the address is an offset in, if that is not the record's own file. */
  file: string | undefined;
  /** Where the field is written in its struct. A record that has this spot has the field. */
  anchor: Spot;
  node: Node;
  holdsTable: boolean;
  /** The node's slot, and the end of the slots within the node. */
  slots: [number, number];
}

/** A struct with `fill`. Its fields have a slot of their own, as they may be read from a copy with zeros added. */
export interface Filled {
  slot: number;
  /** The slot for the end of its own bytes, before any zeros. */
  endSlot: number;
  /** Where the struct's bytes lie in the enclosing struct. */
  anchor: Spot;
}

/** What `*` fills: a struct with a size, or else the frame or the file. */
export type Room =
  | { kind: 'file' }
  /** The size may use the struct's own fields, so it is worked out when `*` is reached. */
  | { kind: 'sized'; start: Spot; size: Measure }
  /** The walk notes the struct's end before it enters the struct. */
  | { kind: 'ended'; slot: number };

/** The bytes from a field to the end of its room, less those that later fields take. */
export interface Rest {
  kind: 'rest';
  type: 'integer';
  spot: Spot;
  room: Room;
  reserved: number;
  /** Whether the rest only bounds the search for a delimiter. */
  isBound: boolean;
}

export type Operand =
  | { kind: 'constant'; type: ValueType; value: Value }
  | { kind: 'field'; type: ValueType; node: ScalarNode }
  | { kind: 'row' | 'offset'; type: 'integer' }
  | { kind: 'index'; type: 'integer'; slot: number }
  | { kind: 'at'; type: 'integer'; spot: Spot }
  | Rest;

/** A value that `previous` carries from one record, or list element, to the next. */
export interface Memory {
  index: number;
  /** The last of these with a value is kept. There are several when the elements of a fixed array each have one. */
  sources: Formula[];
}

/** A call to a function that looks beyond its arguments. */
export type Call =
  | { kind: 'checksum'; checksum: Checksum; from: Expression; to: Expression }
  /** `before` counts the memory's sources that come before this one in the same record. */
  | { kind: 'previous'; type: ValueType; memory: Memory; before: number; first: Expression | undefined };

/** A checked expression, with what each name in it stands for. */
export interface Formula {
  source: string;
  expression: Expression;
  operands: Map<string, Operand>;
  calls: Map<Expression, Call>;
  type: ValueType;
  /** Whether it takes a checksum, also through `calc` fields, which is possible only once the record has been walked. */
  needsWholeRecord: boolean;
  /** How deeply the operators nest, counted through the `calc` fields that the formula uses. */
  depth: number;
}

/** A size, count or offset. It is a number when it is the same in every record, and otherwise a formula. */
export type Measure = number | Formula;

/** The option `until`: a field ends at the first of some bytes, or else with its room. */
export interface Delimiter {
  /** Holds 1 for each byte that ends the field. */
  bytes: Uint8Array;
  room: Formula;
}

interface NodeBase extends Spot {
  /** The column's name, or the start of its columns' names. */
  path: string;
  /** The bytes taken, when that is the same in every record. */
  size: number | null;
  /** The bytes from `position` on that every record with this node has, whatever a walk finds after them. */
  minBytes: number;
  /** Whether a walk has anything to work out within it. */
  walked: boolean;
  check?: Formula;
  /** The condition of the option `require`. */
  requirement?: Formula;
  until?: Delimiter;
  /** The table that has a row for each time that this struct occurs, or for each element of this list. */
  table?: TablePlan;
}

export interface ScalarNode extends NodeBase {
  kind: 'scalar';
  base: BaseType;
  little: boolean;
  /** Whether its 16-bit words must be put in the opposite order before it is read. */
  wordsReversed: boolean;
  /** A bit-field's place in its bytes, read as one integer. `shift` counts from the low end in either byte order. */
  bits: { shift: number; width: number } | null;
  /**
   * A bit-field whose unit depends on which fields the record has gets the slot for its first bit, and those fields.
   */
  sharing?: { slot: number; after: BitNeighbour };
  /** A value whose size varies has the slot for its end, and the size's formula unless the bytes themselves tell. */
  sizing: { slot: number; formula: Formula | null } | null;
  encoding: string;
  trim: Trim;
  /** The stored value that stands for none, as an expression would see it; for `number[n]`, its text. */
  missing: Value;
  /** The formula that gives a `calc` field its value. */
  formula: Formula | null;
  /** A scale or an addend that differs from record to record. */
  scaling: { scale: Formula; add: Formula } | null;
  /**
   * Padding and hidden fields have no column. Within a list the column has no index, and only says how to show the
   * value.
   */
  column: Column | null;
}

/** A field that may be the last before a bit-field. If a record lacks it, `earlier` is the next to ask. */
export interface BitNeighbour {
  node: Node;
  isOptional: boolean;
  isBitField: boolean;
  /** The field's first bit in its unit, or null if the walk decides that. */
  firstBit: number | null;
  earlier: BitNeighbour | null;
}

/** Neighbouring fields whose conditions compare the same fields with constants, so that one look-up finds the one that holds. */
export interface Choice {
  /** Holds the number of the case that a record has. */
  slot: number;
  fields: ScalarNode[];
  cases: CaseTree;
}

/** Leads from the value of each of a choice's fields in turn to the number of a case. */
export type CaseTree = Map<Value, CaseTree | number>;

export interface Case {
  choice: Choice;
  number: number;
  /** Whether the look-up alone settles the condition. */
  isExact: boolean;
}

export interface Member {
  /** A field's name, or an element's index. */
  name: string;
  /** The offset from the start of the enclosing struct, when that is the same in every record. */
  offset: number | null;
  node: Node;
  /** Cases may share their slots, so only the choice's slot tells whether a record has this member. */
  case?: Case;
}

/** Neighbours that lie at fixed offsets from one slot. Only the last, `walkedPart`, can need a walk of its own. */
export interface Run {
  /** The slot is null for a struct's first run, which lies at the struct's own position. */
  slot: number | null;
  test: Formula | null;
  case?: Case;
  /** Where it starts in the struct; when null, after the run before it, on a multiple of `align`. */
  at: Measure | null;
  align: number;
  minBytes: number;
  /** The bytes from the run's start to its `walkedPart` or, with none, to where the next run would start. */
  advance: number;
  walkedPart: Node | null;
  nodes: Node[];
}

/** A struct, or a fixed array that is written out as columns. */
export interface StructNode extends NodeBase {
  kind: 'struct' | 'array';
  /** There is a member for each field of the descriptor, in order. */
  members: Member[];
  runs: Run[];
  /** The size that the option `size` gives. */
  givenSize: Measure | null;
  /** A struct whose size is known before its fields are walked has the slot for its end, and whether it has `fill`. */
  bounds?: { slot: number; fills: boolean };
  /** A struct with no given size is padded to a multiple of this. */
  align: number;
  /** The slots within it are those from the first up to the second. */
  slots: [number, number];
}

/** A long or variable array, which is one cell or a table. Its element has a slot of its own, set anew for each element. */
export interface ListNode extends NodeBase {
  kind: 'list';
  /** The number of elements or, with `*`, of bytes to fill. */
  count: Measure;
  countsBytes: boolean;
  element: Node;
  /** The element's slot, and the end of the slots within the element. */
  slots: [number, number];
  /** The slot for the list's end, if the list is walked. */
  endSlot: number;
  /** The slot for `$index`, if the layout uses that. */
  indexSlot: number | null;
  /** The memories that take a new value from each element. */
  memories: Memory[];
  column: Column | null;
}

export type Node = ScalarNode | StructNode | ListNode;

export type Leaf = ScalarNode | ListNode;

export interface TablePlan {
  name: string;
  columns: Column[];
  /** The node of each column. */
  leaves: Leaf[];
  /** The table that it lies in, or null for the plan's own. */
  parent: TablePlan | null;
  /** The index of the table's field in the descriptor, then in each nested descriptor. */
  field: number[];
}

export interface Plan {
  root: StructNode;
  /** The record's own table, and then those of its fields in the order of the layout. */
  tables: TablePlan[];
  pointers: Pointer[];
  /** The memories that take a new value from each record. */
  memories: Memory[];
  /** The number of memories, including those of the lists. */
  memoryCount: number;
  hasChecks: boolean;
  /** Whether a formula can read bytes of the record that belong to no field. */
  hasChecksums: boolean;
  /** Every value that an expression can name, by path. */
  scalars: Map<string, ScalarNode>;
  slotCount: number;
  /** The record's size, if the layout gives one with `size`. */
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
export function lastSlotOf(node: Leaf): number {
  if (node.kind === 'list') return node.walked ? node.endSlot : node.position.slot;
  return node.sizing?.slot ?? node.position.slot;
}

/** Padding, hidden fields and tables have no value to show in a cell, and nor has a struct or array of nothing else. */
export function isShown(node: Node): boolean {
  if (node.table) return false;
  if ('runs' in node) return node.members.length === 0 || node.members.some((member) => isShown(member.node));
  return node.column !== null;
}

export function alignUp(offset: number, align: number): number {
  return align === 1 ? offset : Math.ceil(offset / align) * align;
}

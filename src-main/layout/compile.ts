/** Turns the record, the header or a section of a valid layout into a plan. */
import { Columns } from './columns';
import { BytegridError } from '../messages/errors';
import type { Amount, Descriptor, Layout } from './format';
import { elementOf, entryOf, outermost, type Entry } from './items';
import { LIMITS } from './limits';
import { Mentions } from './mentions';
import { checkFits, NodeCompiler } from './nodes';
import type { Plan, Room } from './plan';
import { Scope, type Constants } from './scope';
import { LayoutLocation } from './location';
import { TableBuilder } from './table-builder';
import { RECORDS, tableNameOf } from './table-names';
import { grouped } from '../messages/wording';

/** What one record of a plan is made of. */
interface Root {
  entries: Entry[];
  /** The fields that the entries were made from. */
  descriptor: Descriptor;
  scope: Scope;
  table: TableBuilder;
  location: LayoutLocation;
  size?: Amount;
  isFramed?: boolean;
  /** Whether the root struct is padded to its alignment. */
  isPadded: boolean;
}

/** An array of more than `longestColumnArray` elements becomes a list. */
export function compileRecord(layout: Layout, constants: Constants, longestColumnArray?: number): Plan {
  const { record, size, framing } = layout;
  const location = new LayoutLocation().at('record');
  const root: Root = {
    entries: record.map((field, index) => entryOf(field, index, location, outermost(layout), '')),
    descriptor: record,
    scope: new Scope(constants, 'record'),
    table: new TableBuilder(layout.table ?? RECORDS, '', []),
    location,
    size,
    isFramed: framing !== undefined,
    isPadded: size === undefined,
  };
  const plan = compileRoot(layout, root, longestColumnArray);
  return refuseEmpty(plan, layout.count !== undefined, size === undefined ? location : new LayoutLocation().at('size'));
}

/** The header's fields from `first` up to `end`. Unless they start the file, the caller has placed them. */
export function compileHeader(layout: Layout, first: number, end: number, constants: Constants): Plan {
  const descriptor = layout.header?.slice(first, end) ?? [];
  const location = new LayoutLocation().at('header');
  const entries = descriptor.map((field, index) => {
    const entry = entryOf(field, first + index, location, outermost(layout), '');
    return first === 0 ? entry : { ...entry, placing: { ...entry.placing, at: undefined } };
  });
  const table = new TableBuilder('header', '', []);
  const isPadded = descriptor.length === layout.header?.length;
  return compileRoot(layout, { entries, descriptor, scope: new Scope(constants, 'header'), table, location, isPadded });
}

/**
 * Compiles a section of the header, taking one element as its record. With `unused`, the file does not have the
 * section.
 */
export function compileSection(layout: Layout, index: number, constants: Constants, unused: boolean): Plan {
  const field = (layout.header ?? [])[index];
  const { name, path, item } = entryOf(
    field,
    index,
    new LayoutLocation().at('header'),
    { ...outermost(layout), unused },
    '',
  );
  const scope = new Scope(constants, 'header');
  scope.indexes.push({ kind: 'row', type: 'integer' });
  const root: Root = {
    entries: [{ name, path, item: elementOf(item), placing: {} }],
    descriptor: [field],
    scope,
    table: new TableBuilder(tableNameOf(field), path, [index]),
    location: item.location,
    isPadded: false,
  };
  const plan = compileRoot(layout, root);
  return unused ? plan : refuseEmpty(plan, item.counts[0]?.amount !== '*', item.location);
}

function compileRoot(layout: Layout, root: Root, longestColumnArray: number = LIMITS.arrayColumns): Plan {
  const { entries, descriptor, scope, size, location } = root;
  const columns = new Columns(root.table);
  const settings = { isNatural: layout.align === 'natural', longestColumnArray };
  const compiler = new NodeCompiler(scope, columns, new Mentions(descriptor, size), settings);
  // A frame may be too short for any field, so its fields need a slot that can be empty.
  const position = { slot: root.isFramed ? compiler.slots.take() : 0, offset: 0 };
  const room: Room = size === undefined ? { kind: 'file' } : { kind: 'sized', start: { position }, size: 0 };
  const align = root.isPadded ? compiler.alignmentOf(descriptor) : 1;
  const node = scope.rooms.within(room, 0, () => compiler.struct(entries, { path: '', position, offset: 0 }, align));

  const sizeLocation = new LayoutLocation().at('size');
  scope.current = null;
  const givenSize = size === undefined ? null : scope.measure(size, sizeLocation);
  if (room.kind === 'sized') room.size = givenSize ?? 0;
  const fixedSize = givenSize === null ? node.size : typeof givenSize === 'number' ? givenSize : null;
  if (fixedSize) checkFits(node, fixedSize, sizeLocation);
  if ((node.size ?? node.minBytes) > LIMITS.recordBytes) {
    const taken = grouped(node.size ?? node.minBytes);
    location.fail(`The fields take ${taken} bytes: the limit is ${grouped(LIMITS.recordBytes)}.`);
  }
  return {
    root: node,
    tables: columns.tables,
    pointers: compiler.pointers,
    memories: scope.memories.repetitions[0].memories,
    memoryCount: scope.memories.count,
    hasChecks: compiler.hasChecks,
    hasChecksums: scope.usesChecksums,
    scalars: scope.scalars,
    slotCount: compiler.slots.count,
    givenSize,
    stride: root.isFramed ? null : fixedSize,
    usesFileSize: scope.usesFileSize,
  };
}

/** Refuses a record that takes no bytes, unless it is counted and its values all lie elsewhere. */
function refuseEmpty(plan: Plan, isCounted: boolean, { path }: LayoutLocation): Plan {
  const isPlain = plan.tables.length === 1 && !plan.hasChecks && plan.memoryCount === 0 && plan.root.size === 0;
  if (plan.stride !== 0 || (isCounted && isPlain && plan.pointers.length > 0)) return plan;
  throw new BytegridError('data', 'A record takes no bytes, so there would be no end of rows.', { path });
}

/** Turns fields into the nodes of a plan. */
import { BitUnits } from './bit-units';
import { ChoiceBuilder, Slots } from './choices';
import type { Columns } from './columns';
import { ALL, type Amount, type Descriptor, type FieldOptions } from './format';
import { elementOf, entryOf, hasTableWithin, naturalAlignment, type Entry, type Item } from './items';
import { LIMITS } from './limits';
import { Mentions } from './mentions';
import {
  alignUp,
  isShown,
  type Delimiter,
  type Formula,
  type ListNode,
  type Measure,
  type Member,
  type Node,
  type Pointer,
  type Position,
  type Room,
  type ScalarNode,
  type Spot,
  type StructNode,
} from './plan';
import { compileScalar, appearancesOf } from './scalar';
import type { Scope } from './scope';
import type { LayoutLocation } from './location';
import { StructBuilder, type Placement } from './struct-builder';
import { typeText, type FieldType } from './types';
import { grouped, plural } from '../messages/wording';

interface Place {
  path: string;
  position: Position;
  /** The offset from the start of the record, when that is fixed. */
  offset: number | null;
}

const LIST_APPEARANCE = { storage: 'boxed', show: { kind: 'list' } } as const;

export class NodeCompiler {
  readonly slots = new Slots();
  readonly pointers: Pointer[] = [];
  hasChecks = false;
  #nodeCount = 0;
  /** The pointer and the filled struct that enclose the field that is being compiled. */
  #within: Omit<Spot, 'position'> = {};

  constructor(
    private readonly scope: Scope,
    private readonly columns: Columns,
    private readonly mentions: Mentions,
    private readonly settings: { isNatural: boolean; longestColumnArray: number },
  ) {}

  alignmentOf(type: FieldType | Descriptor): number {
    return this.settings.isNatural ? naturalAlignment(type) : 1;
  }

  /** Places the members of a struct, or the elements of an array that is written out as columns. */
  struct(entries: Entry[], place: Place, align: number, kind: StructNode['kind'] = 'struct'): StructNode {
    const { scope, slots } = this;
    const firstSlot = slots.next;
    const builder = new StructBuilder(place.position, slots.take);
    const units = new BitUnits();
    const choices = new ChoiceBuilder(slots);
    const { rests } = scope.rooms.innermost;
    let firstRest = rests.length;

    entries.forEach((entry, index) => {
      if (kind === 'array') scope.indexes.push({ kind: 'constant', type: 'integer', value: index });
      const placement = this.#placement(entry);
      placement.case = choices.caseOf(placement.test, this.#isPrivate(entry));
      if (placement.at !== null) firstRest = rests.length;
      const earlierRests = rests.slice(firstRest);
      const taken = this.#member(entry, placement, place, builder, units);
      // An earlier `*` leaves room for the fields of fixed size that follow it.
      if (placement.test === true) for (const rest of earlierRests) rest.reserved += taken;
      if (kind === 'array') scope.indexes.pop();
    });
    choices.close();

    const { members, runs, walked, extent } = builder;
    const size = extent === null ? null : alignUp(extent, align);
    const minBytes = size ?? runs[0].minBytes;
    const { path, position } = place;
    const range: [number, number] = [firstSlot, slots.next];
    return this.#placed({
      kind,
      path,
      position,
      size,
      minBytes,
      walked,
      members,
      runs,
      givenSize: null,
      align,
      slots: range,
    });
  }

  #placement({ item, placing }: Entry): Placement {
    const location = item.location.at(2);
    this.scope.current = null;
    const test = placing.if === undefined || this.scope.condition(placing.if, location.at('if'));
    const at =
      placing.at === undefined ? null : this.scope.measure(placing.at, location.at('at'), item.unused || !test);
    return { at, test, align: (placing.bit ?? placing.from) === undefined ? this.alignmentOf(item.type) : 1 };
  }

  /** The fields of a table are in no other's columns. Unless an expression reads them, nothing else looks at their slots. */
  #isPrivate({ item }: Entry): boolean {
    if (item.table === null || this.mentions.has(item.name)) return false;
    return !this.mentions.has('previous') || !Array.isArray(item.type) || !new Mentions(item.type).has('previous');
  }

  /** Adds a member to its struct, and gives the bytes that it takes there if that is fixed, or else 0. */
  #member(entry: Entry, placement: Placement, outer: Place, builder: StructBuilder, units: BitUnits): number {
    const { name, path, placing } = entry;
    const item = placement.test === false ? { ...entry.item, unused: true } : entry.item;
    if (placing.from !== undefined) {
      const anchor = builder.add(name, placement, (position) => this.struct([], { path, position, offset: null }, 1));
      const pointed: Partial<Member> = {
        node: this.#pointed(item, placing.from, anchor.node, placing.bit),
        offset: null,
      };
      Object.assign(anchor, pointed);
      return 0;
    }

    const type = Array.isArray(item.type) || item.counts.length > 0 ? null : item.type;
    const isOptional = placement.test !== true;
    const width = placement.test !== false && placing.bit === undefined ? type?.bits : undefined;
    const field = width === undefined ? null : { size: Number(type?.base.size), endian: item.endian, width };
    const bitPlace =
      field && placement.at === null ? units.placeOf(field, isOptional) : ({ kind: 'new-unit' } as const);
    const make = (position: Position, inStruct: number | null, firstBit = placing.bit): Node => {
      const offset = inStruct === null || outer.offset === null ? null : outer.offset + inStruct;
      return this.#field(item, { path, position, offset }, firstBit, placing);
    };
    const { node, offset } =
      bitPlace.kind === 'shared'
        ? builder.addAside(name, bitPlace.offset, make(bitPlace.position, bitPlace.offset, bitPlace.firstBit))
        : builder.add(name, { ...placement, mayShare: bitPlace.kind === 'walked' }, make);
    if (bitPlace.kind === 'walked' && node.kind === 'scalar') {
      node.sharing = { slot: this.slots.take(), after: bitPlace.after };
    }
    if (type?.base.kind !== 'calc' && placement.test !== false) {
      units.pass(node, offset, isOptional, field && { field, place: bitPlace });
    }
    return bitPlace.kind === 'new-unit' ? (node.size ?? 0) : 0;
  }

  #pointed(item: Item, from: Amount, anchor: Node, firstBit?: number): Node {
    const { scope, slots } = this;
    const { path } = anchor;
    scope.current = { path, spot: anchor, isDelimited: false };
    const address = scope.measure(from, item.location.at(2).at('from'), item.unused);
    const slot = slots.take();
    const holdsTable = item.table !== null || hasTableWithin(item);
    const pointer: Pointer = {
      address,
      file: item.options.file,
      anchor,
      node: anchor,
      holdsTable,
      slots: [slot, slot],
    };
    this.pointers.push(pointer);
    const place = { path, position: { slot, offset: 0 }, offset: null };
    pointer.node = this.#inside({ pointer }, { kind: 'file' }, () => this.#field(item, place, firstBit, item.options));
    pointer.slots[1] = slots.next;
    return pointer.node;
  }

  /** A struct's check holds for each time that it occurs, and may name its fields. Any other's holds for the whole field. */
  #field(item: Item, place: Place, firstBit: number | undefined, options: FieldOptions): Node {
    const node = this.#node(item, place, firstBit);
    return Array.isArray(item.type) ? node : this.#checked(node, options, item);
  }

  #checked<T extends Node>(node: T, options: FieldOptions, { location }: Item): T {
    if (options.check === undefined && options.require === undefined) return node;
    const formulaOf = (option: 'check' | 'require'): Formula | undefined =>
      options[option] === undefined
        ? undefined
        : this.scope.resolve(options[option], location.at(2).at(option)).formula;
    this.scope.current = { path: node.path, spot: node, isDelimited: false };
    node.check = formulaOf('check');
    node.requirement = formulaOf('require');
    this.hasChecks = true;
    return node;
  }

  #node(item: Item, place: Place, firstBit = 0): Node {
    const { type, location, table } = item;
    if (++this.#nodeCount > LIMITS.fields) {
      location.fail(
        `With its arrays written out, the layout has too many fields: the limit is ${grouped(LIMITS.fields)}.`,
      );
    }
    if (item.depth > LIMITS.nesting) {
      location.fail(`Structs and arrays are nested too deeply: the limit is ${LIMITS.nesting} levels.`);
    }
    const isDelimited = item.counts.length === 0 && item.options.until !== undefined;
    this.scope.current = { path: place.path, spot: this.#placed({ position: place.position }), isDelimited };
    if (item.counts.length > 0) return this.#array(item, place);
    if (!Array.isArray(type)) return this.#scalar(type, item, place, firstBit);
    const compile = (): StructNode => this.#nestedStruct(type, item, place);
    if (table === null) return compile();
    const [node, plan] = this.columns.inTable(item, table, place.path, compile);
    return Object.assign(node, { table: plan });
  }

  #scalar(type: FieldType, item: Item, { path, position, offset }: Place, firstBit: number): ScalarNode {
    const { scope, slots } = this;
    const node = this.#placed(compileScalar(type, item, { path, position, firstBit }, scope, slots.take));
    node.until = this.#delimiter(item);
    if (node.until && !node.sizing) {
      const sizing = { slot: slots.take(), formula: scope.resolve(node.minBytes, item.location).formula };
      Object.assign(node, { sizing, size: null, minBytes: 0, walked: true } satisfies Partial<ScalarNode>);
    }
    if (type.base.kind === 'pad') return node;
    const appearances =
      item.shared.appearances?.scaling === null ? item.shared.appearances : appearancesOf(node, item, scope);
    item.shared.appearances = appearances;
    node.scaling = appearances.scaling;
    node.column = this.columns.add(item, node, offset, typeText({ ...type, dimensions: [] }), appearances);
    scope.define(node);
    return node;
  }

  #delimiter({ options, location }: Item): Delimiter | undefined {
    if (options.until === undefined) return undefined;
    const bytes = new Uint8Array(256);
    for (const character of options.until) bytes[character.charCodeAt(0)] = 1;
    return { bytes, room: this.scope.rest(location) };
  }

  #nestedStruct(descriptor: Descriptor, item: Item, place: Place): StructNode {
    const { scope } = this;
    const { size, fill, until } = item.options;
    const prefix = `${place.path}.`;
    const inner = { ...item, depth: item.depth + 1 };
    const entries = descriptor.map((field, index) => entryOf(field, index, item.location.at(1), inner, prefix));
    scope.prefixes.push(prefix);
    const node =
      fill || until !== undefined || size === ALL
        ? this.#boundedStruct(entries, item, place)
        : size === undefined
          ? this.struct(entries, place, this.alignmentOf(descriptor))
          : this.#sizedStruct(entries, item, place, size);
    this.#checked(node, item.options, item);
    scope.prefixes.pop();
    return node;
  }

  /** A struct whose `size` may use its own fields, and so is worked out after them. */
  #sizedStruct(entries: Entry[], item: Item, place: Place, size: Amount): StructNode {
    const { scope } = this;
    const { current } = scope;
    const location = item.location.at(2).at('size');
    const room: Room = { kind: 'sized', start: this.#placed({ position: place.position }), size: 0 };
    const node = this.#inside(this.#within, room, () => this.struct(entries, place, 1));
    scope.current = current;
    const givenSize = (room.size = scope.measure(size, location, item.unused));
    if (typeof givenSize !== 'number') return { ...node, givenSize, size: null, walked: true };
    if (!item.unused) checkFits(node, givenSize, location);
    return { ...node, givenSize, size: givenSize, minBytes: givenSize };
  }

  /** A struct whose size is found before its fields: by `until`, by `*`, or for `fill`. */
  #boundedStruct(entries: Entry[], item: Item, place: Place): StructNode {
    const { scope, slots } = this;
    const { size = ALL, fill = false } = item.options;
    const givenSize = scope.measure(size, item.location.at(2).at('size'), item.unused);
    const until = this.#delimiter(item);
    const slot = slots.take();
    const bounds = { slot: slots.take(), fills: fill };
    const filled = fill
      ? { slot, endSlot: bounds.slot, anchor: this.#placed({ position: place.position }) }
      : this.#within.filled;
    const node = this.#inside({ ...this.#within, filled }, { kind: 'ended', slot: bounds.slot }, () =>
      this.struct(entries, { ...place, position: { slot, offset: 0 } }, 1),
    );
    const fixedSize = typeof givenSize === 'number' && !until ? givenSize : null;
    return { ...node, givenSize, until, bounds, size: fixedSize, minBytes: 0, walked: true, slots: [slot, slots.next] };
  }

  #array(item: Item, place: Place): Node {
    const [{ amount, location }] = item.counts;
    const count = this.scope.measure(amount, location, item.unused);
    const isBits = !Array.isArray(item.type) && item.type.bits !== undefined;
    const longest = isBits ? LIMITS.arrayColumns : this.settings.longestColumnArray;
    if (typeof count === 'number' && count <= longest && item.table === null && !hasTableWithin(item)) {
      const element = elementOf(item);
      const entries = Array.from({ length: count }, (_, index) => {
        return { name: String(index), path: `${place.path}[${index}]`, item: element, placing: {} };
      });
      return this.struct(entries, place, 1, 'array');
    }
    if (isBits && item.table !== null)
      location.fail('Bit-fields cannot be rows. Put those that fill a unit in a struct.');
    if (isBits) location.fail(`A bit-field can repeat a fixed number of times, up to ${grouped(LIMITS.arrayColumns)}.`);
    return this.#list(item, place, count, amount);
  }

  #list(item: Item, place: Place, count: Measure, written: Amount): ListNode {
    const { scope, slots, columns } = this;
    const endSlot = slots.take();
    const indexSlot = this.mentions.has('$index') ? slots.take() : null;
    const slot = slots.take();
    const path = `${place.path}[]`;
    const memories: ListNode['memories'] = [];
    const pointerCount = this.pointers.length;
    scope.memories.repetitions.push({ prefix: path, indexSlot, memories });
    scope.indexes.push({ kind: 'index', type: 'integer', slot: indexSlot ?? 0 });
    const compile = (): Node => this.#node(elementOf(item), { path, position: { slot, offset: 0 }, offset: null });
    const [element, table] =
      item.table === null ? [columns.inCell(item, compile)] : columns.inTable(item, item.table, path, compile);
    scope.indexes.pop();
    scope.memories.repetitions.pop();

    const liesElsewhere = this.pointers.length > pointerCount && typeof count === 'number' && !element.walked;
    if (element.size === 0 && !item.unused && !(liesElsewhere && count <= LIMITS.recordBytes)) {
      item.location.fail('An element of this array takes no bytes.');
    }
    const size = typeof count === 'number' && element.size !== null ? count * element.size : null;
    const node = this.#placed<ListNode>({
      kind: 'list',
      path: place.path,
      position: place.position,
      size,
      minBytes: size ?? 0,
      walked: size === null || element.walked,
      count,
      countsBytes: written === ALL,
      element,
      slots: [slot, slots.next],
      endSlot,
      indexSlot,
      memories,
      table,
      column: null,
    });
    if (table || (hasTableWithin(item) && !isShown(element))) return node;
    const type = `${Array.isArray(item.type) ? 'struct' : typeText({ ...item.type, dimensions: [] })}[${written}]`;
    const appearances = { integer: null, stored: LIST_APPEARANCE, shown: LIST_APPEARANCE, scaling: null };
    node.column = columns.add(item, node, place.offset, type, appearances);
    return node;
  }

  /** Notes on a spot what encloses it. */
  #placed<T extends Spot>(spot: T): T {
    spot.pointer = this.#within.pointer;
    spot.filled = this.#within.filled;
    return spot;
  }

  #inside<T>(within: Omit<Spot, 'position'>, room: Room, compile: () => T): T {
    const outer = this.#within;
    this.#within = within;
    const result = this.scope.rooms.within(room, this.scope.listDepth, compile);
    this.#within = outer;
    return result;
  }
}

export function checkFits(node: StructNode, size: number, location: LayoutLocation): void {
  if (node.minBytes > size)
    location.fail(`The fields take ${plural(node.minBytes, 'byte')}, which is more than ${grouped(size)}.`);
}

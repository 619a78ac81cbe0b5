/** Turns a valid layout's header or record into a plan. */
import { alignmentOf } from './base-types';
import { BitUnits } from './bit-units';
import type { Column } from './column';
import { BytegridError } from './errors';
import { isTrue } from './expression/evaluate';
import type { Amount, Descriptor, Field, FieldOptions, Layout } from './format';
import { LIMITS } from './limits';
import { alignUp, type ListNode, type Measure, type Node, type Plan, type Position, type StructNode } from './plan';
import { compileScalar, looksOf, type FieldContext, type Look, type Looks } from './scalar';
import { Scope, type Constants } from './scope';
import { Site } from './site';
import { StructBuilder, type Placement } from './struct-builder';
import { parseType, typeText, type FieldType } from './types';
import { grouped, plural, quoted } from './wording';

/** A field or one of its elements: the type of its values, inside any arrays that are left. */
interface Item extends FieldContext {
  type: FieldType | Descriptor;
  /** Array counts, outermost first. */
  counts: { amount: Amount; site: Site }[];
  field: number[];
  hidden: boolean;
  inList: boolean;
  depth: number;
  /** Shared by a field's elements, which all look the same. */
  shared: { looks?: Looks };
}

interface Place {
  path: string;
  position: Position;
  /** From the start of the record, when that is fixed. */
  offset: number | null;
}

/** A member of a struct or array that is yet to be placed. */
interface Entry {
  name: string;
  path: string;
  item: Item;
  /** Gives `at` and `if`, which place a field but not its elements. */
  placing: FieldOptions;
}

export function compilePlan(
  layout: Layout,
  part: 'header' | 'record',
  constants: Constants,
  longestColumnArray: number = LIMITS.arrayColumns,
): Plan {
  return new Compiler(layout, new Scope(constants, part), longestColumnArray).plan(part);
}

class Compiler {
  readonly #columns: Column[] = [];
  readonly #leaves: Plan['leaves'] = [];
  readonly #names = new Set<string>();
  readonly #alignments = new Map<Descriptor, number>();
  #slotCount = 1;
  #nodeCount = 0;

  constructor(
    readonly layout: Layout,
    readonly scope: Scope,
    readonly longestColumnArray: number,
  ) {}

  readonly #newSlot = (): number => this.#slotCount++;

  plan(part: 'header' | 'record'): Plan {
    const { layout, scope } = this;
    const descriptor = layout[part] ?? [];
    const site: Site = new Site().at(part);
    const amount = part === 'record' ? layout.size : undefined;
    const outer = {
      endian: layout.endian ?? 'little',
      field: [],
      unused: false,
      hidden: false,
      inList: false,
      depth: 0,
    };
    const place = { path: '', position: { slot: 0, offset: 0 }, offset: 0 };
    const entries = this.#entries(descriptor, site, outer, '');
    const root = this.#struct('struct', entries, place, amount === undefined ? this.#alignOf(descriptor) : 1);

    const sizeSite = new Site().at('size');
    const givenSize = amount === undefined ? null : scope.measure(amount, sizeSite);
    const stride = givenSize === null ? root.size : typeof givenSize === 'number' ? givenSize : null;
    if (part === 'record' && stride === 0) {
      const message = 'A record takes no bytes, so there would be no end of rows.';
      throw new BytegridError('data', message, { path: givenSize === null ? site.path : sizeSite.path });
    }
    if (stride !== null) checkFits(root, stride, sizeSite);
    if ((root.size ?? root.lead) > LIMITS.recordBytes) {
      const taken = grouped(root.size ?? root.lead);
      site.fail(`The fields take ${taken} bytes: the limit is ${grouped(LIMITS.recordBytes)}.`);
    }
    const { scalars, usesFileSize } = scope;
    const [columns, leaves, slotCount] = [this.#columns, this.#leaves, this.#slotCount];
    return { root, columns, leaves, scalars, slotCount, givenSize, stride, usesFileSize };
  }

  #entries(
    descriptor: Descriptor,
    site: Site,
    outer: Pick<Item, 'endian' | 'field' | 'unused' | 'hidden' | 'inList' | 'depth'>,
    prefix: string,
  ): Entry[] {
    return descriptor.map(([name, written, options = {}], index) => {
      const here = site.at(index).asField(prefix + name);
      const type = typeof written === 'string' ? parseType(written) : written;
      const endian = options.endian ?? (Array.isArray(type) ? undefined : type.endian);
      const counts = [
        ...(options.count === undefined ? [] : [{ amount: options.count, site: here.at(2).at('count') }]),
        ...(Array.isArray(type) ? [] : type.dimensions.map((amount) => ({ amount, site: here.at(1) }))),
      ];
      const item: Item = {
        type,
        options,
        counts,
        site: here,
        field: [...outer.field, index],
        shared: {},
        unused: outer.unused,
        inList: outer.inList,
        depth: outer.depth,
        endian: endian ?? outer.endian,
        hidden: outer.hidden || options.hidden === true || (!Array.isArray(type) && type.base.kind === 'pad'),
      };
      return { name, path: prefix + name, item, placing: options };
    });
  }

  #alignOf(type: FieldType | Descriptor): number {
    if (this.layout.align !== 'natural') return 1;
    if (!Array.isArray(type)) return alignmentOf(type.base);
    const ofField = ([, inner]: Field): number => this.#alignOf(typeof inner === 'string' ? parseType(inner) : inner);
    const align = this.#alignments.get(type) ?? type.reduce((most, field) => Math.max(most, ofField(field)), 1);
    this.#alignments.set(type, align);
    return align;
  }

  #struct(kind: StructNode['kind'], entries: Entry[], place: Place, align: number): StructNode {
    const firstSlot = this.#slotCount;
    const builder = new StructBuilder(place.position, this.#newSlot);
    const inRecord = (offset: number | null): number | null =>
      offset === null || place.offset === null ? null : place.offset + offset;
    const units = new BitUnits();

    for (const entry of entries) {
      const { name, path, placing } = entry;
      const placement = this.#placement(entry);
      const item = placement.test === false ? { ...entry.item, unused: true } : entry.item;
      const type = Array.isArray(item.type) || item.counts.length > 0 ? null : item.type;
      const isOptional = placement.test !== true;
      const width = placement.test !== false && placing.bit === undefined ? type?.bits : undefined;
      const field = width === undefined ? null : { size: Number(type?.base.size), endian: item.endian, width };
      const bitPlace =
        field && placement.at === null ? units.placeOf(field, isOptional) : ({ kind: 'new-unit' } as const);
      const make = (position: Position, offset: number | null, firstBit = placing.bit): Node =>
        this.#node(item, { path, position, offset: inRecord(offset) }, firstBit);
      const { node, offset } =
        bitPlace.kind === 'shared'
          ? builder.addAside(name, bitPlace.offset, make(bitPlace.position, bitPlace.offset, bitPlace.firstBit))
          : builder.add(name, { ...placement, mayShare: bitPlace.kind === 'walked' }, make);
      if (bitPlace.kind === 'walked' && node.kind === 'scalar') {
        node.sharing = { slot: this.#newSlot(), after: bitPlace.after };
      }
      if (type?.base.kind !== 'calc' && placement.test !== false) {
        units.pass(node, offset, isOptional, field && { field, place: bitPlace });
      }
    }

    const { members, runs, walked, extent } = builder;
    const size = extent === null ? null : alignUp(extent, align);
    const lead = size ?? runs[0].lead;
    const slots: [number, number] = [firstSlot, this.#slotCount];
    const { path, position } = place;
    return { kind, path, position, size, lead, walked, members, runs, givenSize: null, align, slots };
  }

  #placement({ item, placing }: Entry): Placement {
    const site = item.site.at(2);
    let test: Placement['test'] = true;
    if (placing.if !== undefined) {
      const { formula, constant } = this.scope.resolve(placing.if, site.at('if'));
      test = constant ? isTrue(constant.value) : formula;
    }
    const at = placing.at === undefined ? null : this.scope.measure(placing.at, site.at('at'), item.unused || !test);
    return { at, test, align: placing.bit === undefined ? this.#alignOf(item.type) : 1 };
  }

  #node(item: Item, place: Place, firstBit = 0): Node {
    const { type, site, counts } = item;
    if (++this.#nodeCount > LIMITS.fields) {
      site.fail(`With its arrays written out, the layout has too many fields: the limit is ${grouped(LIMITS.fields)}.`);
    }
    if (item.depth > LIMITS.nesting) {
      site.fail(`Structs and arrays are nested too deeply: the limit is ${LIMITS.nesting} levels.`);
    }
    if (counts.length > 0) return this.#array(item, place);
    if (Array.isArray(type)) return this.#nestedStruct(type, item, place);

    const node = compileScalar(
      type,
      item,
      { path: place.path, position: place.position, firstBit },
      this.scope,
      this.#newSlot,
    );
    if (type.base.kind === 'pad') return node;
    const looks = item.shared.looks?.scaling === null ? item.shared.looks : looksOf(node, item, this.scope);
    item.shared.looks = looks;
    node.scaling = looks.scaling;
    node.column = this.#column(item, place, node, typeText({ ...type, dimensions: [] }), looks);
    this.scope.scalars.set(place.path, node);
    return node;
  }

  #nestedStruct(descriptor: Descriptor, item: Item, place: Place): StructNode {
    const { size: amount } = item.options;
    const prefix = `${place.path}.`;
    const entries = this.#entries(descriptor, item.site.at(1), { ...item, depth: item.depth + 1 }, prefix);
    const site = item.site.at(2).at('size');
    this.scope.prefixes.push(prefix);
    const node = this.#struct('struct', entries, place, amount === undefined ? this.#alignOf(descriptor) : 1);
    const givenSize = amount === undefined ? null : this.scope.measure(amount, site, item.unused);
    this.scope.prefixes.pop();
    if (givenSize === null) return node;
    if (typeof givenSize !== 'number') return { ...node, givenSize, size: null, walked: true };
    if (!item.unused) checkFits(node, givenSize, site);
    return { ...node, givenSize, size: givenSize, lead: givenSize };
  }

  #array(item: Item, place: Place): Node {
    const [{ amount, site }, ...counts] = item.counts;
    const count = this.scope.measure(amount, site, item.unused);
    const element = { ...item, counts, depth: item.depth + 1 };
    const isBits = !Array.isArray(item.type) && item.type.bits !== undefined;
    if (typeof count !== 'number' || count > (isBits ? LIMITS.arrayColumns : this.longestColumnArray)) {
      if (isBits) site.fail(`A bit-field can repeat a fixed number of times, up to ${grouped(LIMITS.arrayColumns)}.`);
      return this.#list(count, element, place, amount);
    }
    const entries = Array.from({ length: count }, (_, index) => {
      return { name: String(index), path: `${place.path}[${index}]`, item: element, placing: {} };
    });
    return this.#struct('array', entries, place, 1);
  }

  #list(count: Measure, item: Item, place: Place, written: Amount): ListNode {
    const [endSlot, slot] = [this.#newSlot(), this.#newSlot()];
    const inside = { path: `${place.path}[]`, position: { slot, offset: 0 }, offset: null };
    const element = this.#node({ ...item, inList: true }, inside);
    if (element.size === 0 && !item.unused) item.site.fail('An element of this array takes no bytes.');
    const size = typeof count === 'number' && element.size !== null ? count * element.size : null;
    const node: ListNode = {
      ...{ kind: 'list', path: place.path, position: place.position, size, lead: size ?? 0, count, element },
      ...{ walked: size === null || element.walked, slots: [slot, this.#slotCount], endSlot, column: null },
    };
    const type = `${Array.isArray(item.type) ? 'struct' : typeText({ ...item.type, dimensions: [] })}[${written}]`;
    const looks = { integer: null, stored: { storage: 'boxed', show: { kind: 'list' } }, scaling: null } as const;
    node.column = this.#column(item, place, node, type, { ...looks, shown: looks.stored });
    return node;
  }

  #column(item: Item, place: Place, node: Plan['leaves'][number], type: string, looks: Looks): Column | null {
    if (item.hidden) return null;
    const { unit, note } = item.options;
    const isPlain = node.position.slot === 0 && !node.walked && (node.kind === 'list' || node.formula === null);
    // Whole literals, as spreads and getters here made a wide layout several times slower to compile.
    const make = ({ storage, show, optional }: Look, isScaled: boolean): Omit<Column, 'raw'> => ({
      index: item.inList ? -1 : this.#columns.length,
      name: place.path,
      type,
      field: item.field,
      offset: place.offset,
      size: node.size,
      storage,
      integer: isScaled ? null : looks.integer,
      range: isScaled ? undefined : looks.range,
      optional: optional || isScaled || !isPlain || looks.stored.storage === 'boxed',
      show,
      unit,
      note,
    });
    const raw = make(looks.stored, false) as Column;
    Object.assign(raw, { raw });
    const column = looks.shown ? Object.assign(make(looks.shown, looks.scaling !== null), { raw }) : raw;
    if (item.inList) return column;

    if (this.#names.has(place.path)) item.site.at(0).fail(`Two columns are named ${quoted(place.path)}. Rename one.`);
    if (this.#columns.length === LIMITS.columns) {
      item.site.fail(`The layout has too many columns: the limit is ${grouped(LIMITS.columns)}.`);
    }
    this.#names.add(place.path);
    this.#columns.push(column);
    this.#leaves.push(node);
    return column;
  }
}

function checkFits(node: StructNode, size: number, site: Site): void {
  if (node.lead > size) site.fail(`The fields take ${plural(node.lead, 'byte')}, which is more than ${grouped(size)}.`);
}

/** Writes a struct whose members have been placed as a descriptor. */
import type { Descriptor, Endian, Field, FieldOptions } from '../layout/format';
import { LIMITS } from '../layout/limits';
import { grouped, quoted } from '../messages/wording';
import { type Bits, findUnit } from './bit-units';
import { FieldList } from './field-list';
import { fail, type Place } from './problem';
import { type Composite, type PlacedMember, resolve, type Scalar } from './types';

/** A member of a struct, or of an anonymous struct or union within it. */
interface Leaf extends PlacedMember {
  readonly name: string;
  readonly endian: Endian;
}

type BitLeaf = Leaf & Bits;

/** Up to this many rows of a table of structs or texts become a field each, named as in C. */
const MOST_ROWS = 256;

export class Describer {
  /** What the layout's note should say. */
  readonly remarks = new Set<string>();
  private fieldCount = 0;
  private characters = 0;

  constructor(private readonly endian: Endian) {}

  describe(composite: Composite, depth = 0): Descriptor {
    const leaves = new Map<string, Leaf>();
    this.flatten(composite, 0, depth, leaves);
    const sized = [...leaves.values()].filter((leaf) => this.hasSize(leaf));
    const list = new FieldList();
    const unused = unusedNames(leaves);
    for (let index = 0; index < sized.length;) {
      const run = bitRun(sized, index);
      if (run.length === 0) this.addWhole(list, sized[index++], depth);
      else {
        index += run.length;
        const next = sized[index]?.bitOffset ?? -1;
        const limit = next > run[run.length - 1].bitOffset ? Math.floor(next / 8) : composite.size;
        this.addBits(list, run, limit, unused, sized[index]?.width !== undefined && limit * 8 <= next);
      }
    }
    return list.finish(composite.size);
  }

  private flatten(composite: Composite, base: number, depth: number, leaves: Map<string, Leaf>): void {
    for (const member of composite.members) {
      const { name, place, type } = member;
      const bitOffset = base + member.bitOffset;
      this.spend(member, depth);
      if (name === undefined) {
        const inner = resolve(type, place);
        if (inner.kind === 'composite') this.flatten(inner, bitOffset, depth + 1, leaves);
      } else if (leaves.has(name)) fail(place, `There is already a member named ${quoted(name)}.`);
      else leaves.set(name, { ...member, name, bitOffset, endian: composite.endian ?? this.endian });
    }
  }

  private hasSize({ name, type, place }: Leaf): boolean {
    const resolved = resolve(type, place);
    if (resolved.kind === 'array' && resolved.size === 0) {
      this.remarks.add(`The array ${quoted(name)} has no fixed length, so it is left out.`);
    }
    return resolved.size > 0;
  }

  private addWhole(list: FieldList, leaf: Leaf, depth: number): void {
    const { name, place, note } = leaf;
    const lengths: number[] = [];
    let element = resolve(leaf.type, place);
    const { size } = element;
    for (; element.kind === 'array'; element = resolve(element.element, place)) lengths.push(element.length);
    checkDepth(depth + lengths.length, place);
    const offset = leaf.bitOffset / 8;

    const isText = element.kind !== 'composite' && element.character && lengths.length > 0;
    if (element.kind !== 'composite' && !isText && element.size <= 8) {
      // gcc's `scalar_storage_order` leaves pointers in the machine's order.
      const order = element.size > 1 && element.kind !== 'pointer' ? (element.endian ?? leaf.endian) : this.endian;
      const suffix = order === this.endian ? '' : order === 'big' ? 'be' : 'le';
      const type = numberType(element) + suffix + lengths.map((length) => `[${length}]`).join('');
      return list.add(offset, size, [name, type, this.displayOptions(element, leaf)]);
    }

    // These types take no brackets of their own, and `count` gives only one dimension.
    const options: FieldOptions = { note };
    if (isText && element.size === 2) options.encoding = leaf.endian === 'big' ? 'utf-16be' : 'utf-16le';
    if (element.kind !== 'composite' && !isText) {
      options.note = note ?? (element.kind === 'float' ? 'long double' : '128-bit integer');
    }
    const bytes = `${isText ? 'char' : 'bytes'}[${element.size * (isText ? (lengths.pop() ?? 1) : 1)}]`;
    let count = lengths.pop();
    const rowCount = lengths.reduce((product, length) => product * length, 1);
    if (count && rowCount > MOST_ROWS) count *= rowCount;
    const rows = rowCount > MOST_ROWS ? [name] : rowNames(name, lengths);
    rows.forEach((row, index) => {
      if (index > 0) this.spend(leaf, depth);
      const type = element.kind === 'composite' ? this.describe(element, depth + (count ? 2 : 1)) : bytes;
      list.add(offset + (index * size) / rows.length, size / rows.length, [row, type, { count, ...options }]);
    });
  }

  /** `bitsFollow` when the field after the run is a bit-field too, of the other byte order. */
  private addBits(list: FieldList, run: BitLeaf[], limit: number, unused: () => string, bitsFollow: boolean): void {
    const field = (leaf: BitLeaf, size: number, more?: FieldOptions): Field => {
      const type = resolve(leaf.type, leaf.place) as Scalar;
      const endian = leaf.endian === this.endian ? undefined : leaf.endian;
      const written = `${type.signed ? 'i' : 'u'}${size * 8}:${leaf.width}`;
      return [leaf.name, written, { ...more, endian, ...this.displayOptions(type, leaf) }];
    };
    for (let index = 0; index < run.length;) {
      const first = run[index];
      const offset = Math.floor(first.bitOffset / 8);
      // A unit cannot start in a byte that the field before has bits in.
      const shares = index > 0 && run[index - 1].bitOffset + run[index - 1].width > offset * 8;
      const unit = shares ? undefined : findUnit(run, index, limit);
      if (!unit) {
        const bit = first.bitOffset % 8;
        list.add(offset, Math.ceil((bit + first.width) / 8), field(first, first.size, { bit }));
        index++;
        continue;
      }
      let position = offset * 8;
      const put = (next: Field, width: number): void => {
        if (position === offset * 8) list.add(offset, unit.size, next);
        else list.addInPlace(next);
        position += width;
      };
      const skipTo = (bitOffset: number): void => {
        const endian = first.endian === this.endian ? undefined : first.endian;
        const width = bitOffset - position;
        if (width > 0) put([unused(), `u${unit.size * 8}:${width}`, { endian, hidden: true }], width);
      };
      for (const leaf of run.slice(index, (index += unit.count))) {
        skipTo(leaf.bitOffset);
        put(field(leaf, unit.size), leaf.width);
      }
      // Room left in the unit would draw the next bit-field into it.
      const end = (offset + unit.size) * 8;
      const next = run[index];
      const drawn =
        next && Math.floor(next.bitOffset / 8) * 8 === end && (next.bitOffset % 8 || next.width) <= end - position;
      if (drawn || (!next && bitsFollow)) skipTo(end);
    }
  }

  private displayOptions(type: Scalar, { note, place }: Leaf): FieldOptions {
    this.charge(type.namesLength ?? 0, place);
    return {
      enum: type.namesLength ? type.names : undefined,
      unit: type.unit,
      display: type.kind === 'pointer' ? 'hex' : undefined,
      note,
    };
  }

  /** Structs that hold each other twice over make a short header into a layout of any size. */
  private spend({ name = '', note = '', place }: PlacedMember, depth: number): void {
    checkDepth(depth, place);
    if (++this.fieldCount > LIMITS.fields) fail(place, `This passes the limit of ${grouped(LIMITS.fields)} fields.`);
    if (name.length > LIMITS.nameCharacters) {
      fail(place, `This passes the limit of ${grouped(LIMITS.nameCharacters)} characters in a name.`);
    }
    this.charge(name.length + note.length, place);
  }

  private charge(characters: number, place: Place): void {
    if ((this.characters += characters) <= LIMITS.layoutCharacters) return;
    fail(place, `This passes the limit of ${grouped(LIMITS.layoutCharacters)} characters in a layout.`);
  }
}

function checkDepth(depth: number, place: Place): void {
  if (depth >= LIMITS.nesting) fail(place, `This passes the limit of ${LIMITS.nesting} levels of structs and arrays.`);
}

/** The bit-fields from `first` on that follow each other in memory. */
function bitRun(leaves: readonly Leaf[], first: number): BitLeaf[] {
  const run: BitLeaf[] = [];
  for (let index = first, end = 0; index < leaves.length; index++) {
    const leaf = leaves[index];
    if (leaf.width === undefined || leaf.bitOffset < end || leaf.endian !== leaves[first].endian) break;
    run.push({ ...leaf, width: leaf.width, size: resolve(leaf.type, leaf.place).size });
    end = leaf.bitOffset + leaf.width;
  }
  return run;
}

function numberType({ kind, signed, size }: Scalar): string {
  return kind === 'bool' ? 'bool' : `${kind === 'float' ? 'f' : signed ? 'i' : 'u'}${size * 8}`;
}

function rowNames(name: string, lengths: number[]): string[] {
  const expand = (names: string[], length: number): string[] =>
    names.flatMap((stem) => Array.from({ length }, (_, index) => `${stem}[${index}]`));
  return lengths.reduce(expand, [name]);
}

/** Gives names for unused bits that no member has. */
function unusedNames(taken: ReadonlyMap<string, unknown>): () => string {
  let number = 0;
  return () => {
    while (taken.has(`unused${++number}`));
    return `unused${number}`;
  };
}

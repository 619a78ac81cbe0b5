/** Turns DWARF's types into those of the C importer, which then writes their layout (DWARF 5, chapter 5). */
import type { Composite } from '../../c-import/types';
import { BytegridError } from '../../messages/errors';
import type { Endian } from '../../layout/format';
import { plural, quoted } from '../../messages/wording';
import {
  arrayOf,
  compositeOf,
  isLibraryWrapper,
  type Member,
  memberOf,
  opaque,
  scalarOf,
  statedOrder,
  type Type,
  withDistinctNames,
} from './c-types';
import type { Catalogue } from './catalogue';
import { ATTRIBUTE, ENCODING, isAliasTag, isStructTag, OPERATION, TAG } from './codes';
import type { Dwarf, Entry } from './dwarf';
import { checkLimit, damaged, hex, refuse } from './problem';

const POINTER_TAGS: number[] = [TAG.pointer, TAG.reference, TAG.rvalueReference, TAG.unspecified];
const PART_TAGS: number[] = [TAG.member, TAG.inheritance, TAG.variantPart, TAG.enumerator, TAG.subrange];
const SIGNED_ENCODINGS: number[] = [ENCODING.signed, ENCODING.signedChar];
const UNSIGNED_ENCODINGS: number[] = [ENCODING.unsigned, ENCODING.unsignedChar, ENCODING.boolean, ENCODING.utf];
const BYTE_ORDERS: (Endian | undefined)[] = [undefined, 'big', 'little'];

/** A mistake that already names its member. */
class MemberError extends BytegridError {}

export class TypeReader {
  /** What the layout's note should say. */
  readonly remarks = new Set<string>();
  entryCount = 0;
  readonly #types = new Map<number, Type>();
  #depth = 0;

  /** `pointerSize` is given for a machine whose pointers are not as wide as the addresses in its DWARF. */
  constructor(
    private readonly dwarf: Dwarf,
    private readonly catalogue: Catalogue,
    private readonly pointerSize?: number,
  ) {}

  /** A struct that stands for the one value that it wraps, as `std::array` does, gets a field named `value`. */
  structAt(entry: Entry): Composite {
    const type = this.#typeAt(entry);
    return type.kind === 'composite' ? type : compositeOf([memberOf('value', type, 0)], type.size);
  }

  #typeAt(entry: Entry): Type {
    let type = this.#types.get(entry.offset);
    if (type) return type;
    checkLimit('nesting', ++this.#depth);
    try {
      type = this.#read(entry);
    } finally {
      this.#depth--;
    }
    if (!Number.isSafeInteger(type.size * 8) || type.size < 0) damaged('a type has a size that no type can have');
    this.#types.set(entry.offset, type);
    return type;
  }

  #read(entry: Entry): Type {
    const { dwarf } = this;
    const { tag } = entry;
    const elsewhere = dwarf.follow(entry, ATTRIBUTE.signature);
    if (elsewhere && elsewhere.offset !== entry.offset) return this.#typeAt(elsewhere);
    if (isAliasTag(tag)) return this.#typeOf(entry);
    if (isStructTag(tag)) {
      return dwarf.flag(entry, ATTRIBUTE.declaration) ? this.#typeAt(this.#definitionOf(entry)) : this.#struct(entry);
    }
    if (tag === TAG.base) return this.#base(entry);
    if (tag === TAG.enumeration) return this.#enumeration(entry);
    if (tag === TAG.array) return this.#array(entry);
    const pointerSize = this.pointerSize ?? entry.unit.addressSize;
    const stated = dwarf.number(entry, ATTRIBUTE.byteSize);
    if (POINTER_TAGS.includes(tag)) return scalarOf('pointer', stated ?? pointerSize);
    if (tag !== TAG.pointerToMember) refuse(`Its type has DWARF's tag ${hex(tag)}, which Bytegrid does not read.`);
    // In the Itanium C++ ABI, a pointer to a member function is an address and an adjustment.
    const isFunction = dwarf.follow(entry, ATTRIBUTE.type)?.tag === TAG.subroutineType;
    return opaque(stated ?? pointerSize * (isFunction ? 2 : 1), 'pointer to member');
  }

  #typeOf(entry: Entry): Type {
    return this.#typeAt(this.dwarf.follow(entry, ATTRIBUTE.type) ?? refuse('Its type is not given.'));
  }

  #sizeOf(entry: Entry): number {
    return this.dwarf.number(entry, ATTRIBUTE.byteSize) ?? refuse('Its type has no fixed size.');
  }

  #partsOf(entry: Entry): Entry[] {
    const parts: Entry[] = [];
    const isPart = (tag: number): boolean => PART_TAGS.includes(tag);
    this.entryCount += this.dwarf.walk(entry, isPart, (part, depth) => depth === 1 && parts.push(part));
    checkLimit('entries', this.entryCount);
    return parts;
  }

  #definitionOf(declaration: Entry): Entry {
    const advice = 'Build with -fstandalone-debug (clang) or -femit-class-debug-always (gcc).';
    const name = quoted(this.dwarf.text(declaration) ?? '');
    return this.catalogue.definitionOf(declaration) ?? refuse(`The file only declares its type ${name}. ${advice}`);
  }

  #base(entry: Entry): Type {
    const size = this.#sizeOf(entry);
    const name = this.dwarf.text(entry) ?? 'number';
    const encoding = this.dwarf.number(entry, ATTRIBUTE.encoding) ?? 0;
    const endian = BYTE_ORDERS[this.dwarf.number(entry, ATTRIBUTE.endianity) ?? 0];
    const float = (bytes: number): Type =>
      [2, 4, 8].includes(bytes) && !name.includes('bf16')
        ? { ...scalarOf('float', bytes), endian }
        : opaque(bytes, name);
    if (encoding === ENCODING.float) return float(size);
    if (encoding === ENCODING.complexFloat && size % 2 === 0) {
      const part = float(size / 2);
      return compositeOf([memberOf('real', part, 0), memberOf('imaginary', part, size * 4)], size, endian);
    }
    if (encoding === ENCODING.boolean && size === 1) return scalarOf('bool', 1);
    const signed = SIGNED_ENCODINGS.includes(encoding);
    if (!signed && !UNSIGNED_ENCODINGS.includes(encoding)) return opaque(size, name);
    const character = size <= 2 && /^(char|wchar_t|char8_t|char16_t)$/.test(name);
    return { ...scalarOf('integer', size), signed, character, endian };
  }

  #enumeration(entry: Entry): Type {
    const { dwarf } = this;
    const underlying = dwarf.has(entry, ATTRIBUTE.type) ? this.#typeOf(entry) : undefined;
    const size = dwarf.number(entry, ATTRIBUTE.byteSize) ?? underlying?.size ?? this.#sizeOf(entry);
    if (size < 1 || size > 8) return opaque(size, 'enum');
    const values = this.#partsOf(entry).flatMap((part) => {
      const value = dwarf.constant(part, ATTRIBUTE.constValue);
      const name = dwarf.text(part);
      return value === undefined || !name ? [] : [{ name, value }];
    });
    // DWARF 2 names no underlying type, and there compilers make an enum signed only if a value needs it.
    const signed = underlying && 'signed' in underlying ? underlying.signed : values.some(({ value }) => value < 0n);
    const names: Record<string, string> = {};
    for (const { name, value } of values)
      names[String((signed ? BigInt.asIntN : BigInt.asUintN)(size * 8, value))] ??= name;
    const namesLength = values.reduce((sum, { name }) => sum + name.length + 12, 0);
    const endian = BYTE_ORDERS[dwarf.number(entry, ATTRIBUTE.endianity) ?? 0];
    return { ...scalarOf('integer', size), signed, names, namesLength, endian };
  }

  #array(entry: Entry): Type {
    const { dwarf } = this;
    const element = this.#typeOf(entry);
    const ranges = this.#partsOf(entry);
    const isStrided = (part: Entry): boolean =>
      dwarf.has(part, ATTRIBUTE.bitStride) ||
      (dwarf.has(part, ATTRIBUTE.byteStride) && dwarf.number(part, ATTRIBUTE.byteStride) !== element.size);
    if (ranges.length === 0 || dwarf.number(entry, ATTRIBUTE.ordering) || [entry, ...ranges].some(isStrided)) {
      refuse('It is an array that is not laid out as in C.');
    }
    checkLimit('nesting', ranges.length);
    const array = ranges.reduceRight((inner, range) => arrayOf(inner, this.#lengthOf(range)), element);
    // A vector of three numbers takes the room of four.
    const size = dwarf.number(entry, ATTRIBUTE.byteSize) ?? array.size;
    return size > array.size ? compositeOf([memberOf('values', array, 0)], size) : array;
  }

  #lengthOf(range: Entry): number {
    const { dwarf } = this;
    const bound = [ATTRIBUTE.count, ATTRIBUTE.upperBound].find((attribute) => dwarf.has(range, attribute));
    if (bound === undefined) return 0;
    const value = dwarf.constant(range, bound) ?? refuse('It is an array whose length is not fixed.');
    // Older compilers give an array of no elements the bound -1, as an unsigned number of the machine's size.
    const pointerBits = BigInt(8 * (this.pointerSize ?? range.unit.addressSize));
    if (value === -1n || value === 2n ** pointerBits - 1n || value === 2n ** 64n - 1n) return 0;
    const length = bound === ATTRIBUTE.count ? value : value + 1n - (dwarf.constant(range, ATTRIBUTE.lowerBound) ?? 0n);
    return length >= 0n ? Number(length) : damaged('an array has a negative length');
  }

  #struct(entry: Entry): Type {
    const { dwarf } = this;
    const size = this.#sizeOf(entry);
    const structName = dwarf.text(entry);
    const members: Member[] = [];
    const bases = new Map<Member, string>();
    // Before DWARF 5, a static member is a member that is only declared.
    const parts = this.#partsOf(entry).filter(
      (part) => !dwarf.flag(part, ATTRIBUTE.declaration) && !dwarf.flag(part, ATTRIBUTE.external),
    );
    for (const part of parts) {
      try {
        const member = this.#member(part, size, entry.tag === TAG.union ? undefined : members.at(-1));
        if (!member) continue;
        members.push(member);
        if (part.tag === TAG.inheritance) bases.set(member, this.#baseName(part));
      } catch (error) {
        if (!(error instanceof BytegridError) || error instanceof MemberError) throw error;
        const name = dwarf.text(part);
        const subject = name ? `The member ${quoted(name)}` : part.tag === TAG.inheritance ? 'A base' : 'A part';
        throw new MemberError(
          'layout',
          `${subject} of ${quoted(structName ?? 'a struct')} cannot be read. ${error.message}`,
        );
      }
    }
    const start = members.reduce((least, { bitOffset }) => Math.min(least, bitOffset), Infinity);
    if (parts.length === members.length && members.length > 0 && start > 0 && members[0].width === undefined) {
      const gap = `the first ${plural(Math.ceil(start / 8), 'byte')} of ${quoted(structName ?? 'a struct')}`;
      this.remarks.add(`Nothing describes ${gap}. Older gcc leaves base classes out under -flto: build without it.`);
    }
    const [only] = members;
    if (members.length === 1 && only.type.size === size && isLibraryWrapper(structName, only, bases.has(only))) {
      return only.type;
    }
    const named = withDistinctNames(members, bases);
    // Rust and some C++ ABIs place members in another order than they are declared in.
    if (entry.tag !== TAG.union) named.sort((a, b) => a.bitOffset - b.bitOffset);
    return compositeOf(named, size, members.map(({ type }) => statedOrder(type)).find(Boolean));
  }

  #baseName(part: Entry): string {
    const base = this.dwarf.follow(part, ATTRIBUTE.type);
    const named = base && (this.dwarf.follow(base, ATTRIBUTE.signature) ?? base);
    return (named && this.dwarf.text(named)?.replace(/<.*/s, '')) || 'base';
  }

  /** Gives undefined for a member that holds nothing to show. */
  #member(part: Entry, structSize: number, previous: Member | undefined): Member | undefined {
    const { dwarf } = this;
    if (part.tag === TAG.variantPart) refuse("It has variants, as Rust's enums do, which Bytegrid does not read.");
    if (dwarf.number(part, ATTRIBUTE.virtuality))
      refuse('It is virtual, so its place is known only while the program runs.');
    const type = this.#typeOf(part);
    const written = dwarf.text(part) || undefined;
    const name = written?.startsWith('_vptr') && dwarf.flag(part, ATTRIBUTE.artificial) ? '_vptr' : written;
    const width = dwarf.number(part, ATTRIBUTE.bitSize);
    // A base such as `std::atomic<int>` has no name either, and stands for a plain value.
    const isUnnamed = name === undefined && part.tag !== TAG.inheritance;
    if (type.kind === 'composite' ? type.members.length === 0 : isUnnamed || width === 0) return undefined;

    const bitOffset = this.#bitOffsetOf(part, type, width);
    if (!(bitOffset >= 0 && bitOffset + (width ?? type.size * 8) <= structSize * 8))
      damaged('it lies outside its struct');
    if (width === undefined) {
      if (bitOffset % 8 !== 0) refuse('It starts in the middle of a byte.');
      if (previous?.width !== undefined && bitOffset < previous.bitOffset + previous.width && type.size > 0) {
        refuse(
          'The debug information puts it over the bit-field before it, as clang does with one as wide as its type.',
        );
      }
      return memberOf(name, type, bitOffset);
    }
    if ((type.kind !== 'integer' && type.kind !== 'bool') || width < 0 || width > 64) {
      refuse('It is a bit-field that is no integer of up to 64 bits.');
    }
    // In C++ a bit-field may be wider than its type, and the further bits are padding.
    if (width > type.size * 8) refuse('It is a bit-field that is wider than its type.');
    return { ...memberOf(name, { ...type, size: [1, 2, 4].find((size) => size >= type.size) ?? 8 }, bitOffset), width };
  }

  #bitOffsetOf(part: Entry, type: Type, width = 0): number {
    const { dwarf } = this;
    const stated = dwarf.number(part, ATTRIBUTE.dataBitOffset);
    if (stated !== undefined) return stated;
    const unitStart = this.#locationOf(part) * 8;
    const fromTop = dwarf.constant(part, ATTRIBUTE.bitOffset);
    if (fromTop === undefined) return unitStart;
    // Up to DWARF 4, a bit-field counts from its unit's highest bit, and is negative if it sticks out above that.
    const above = Number(BigInt.asIntN(32, fromTop));
    const unitBits = (dwarf.number(part, ATTRIBUTE.byteSize) ?? type.size) * 8;
    return unitStart + (dwarf.isLittle ? unitBits - above - width : above);
  }

  /** A member's offset is a constant, or in DWARF 2 an expression that adds one. The members of a union have none. */
  #locationOf(part: Entry): number {
    const attribute = ATTRIBUTE.dataMemberLocation;
    if (!this.dwarf.has(part, attribute)) return 0;
    const expression = this.dwarf.block(part, attribute);
    if (!expression) return this.dwarf.number(part, attribute) ?? refuse('Its offset is not fixed.');
    const operation = expression.u8();
    const isConstant = operation === OPERATION.plusUconst || operation === OPERATION.constu;
    const offset = isConstant ? expression.uleb() : 0;
    if (operation === OPERATION.constu && expression.bytes[expression.at] === OPERATION.plus) expression.at++;
    return isConstant && expression.at === expression.bytes.length ? offset : refuse('Its offset is not fixed.');
  }
}

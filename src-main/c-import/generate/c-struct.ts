import type { Plan, ScalarNode } from '../../layout/plan';
import { words } from '../builtins';
import {
  commentText,
  isStruct,
  isWordSize,
  Names,
  remarksOn,
  type FixedStruct,
  type FixedField,
  fixedStructOf,
} from './fixed-struct';

/** C11 source that defines `struct record`, packed and with all its padding written out. */
export function toCStruct(plan: Plan): string {
  const struct = fixedStructOf(plan, 'a C struct');
  const little = littleVotes(struct) >= 0;
  return [
    '#include <assert.h>',
    '#include <stdint.h>',
    '',
    `/* For a ${little ? 'little' : 'big'}-endian machine. */`,
    '#pragma pack(push, 1)',
    'struct record {',
    ...indented(new StructWriter(little).members(struct)),
    '};',
    '#pragma pack(pop)',
    '',
    `static_assert(sizeof(struct record) == ${struct.size}, "struct record must take ${struct.size} bytes");`,
    '',
  ].join('\n');
}

/** Keywords of C and C++, and lower-case macros of compilers and of the usual headers. */
const RESERVED = new Set(
  words(`alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char class compl complex concept
    const const_cast consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum errno
    explicit export extern false float for friend goto i386 if inline int linux long mutable namespace new noexcept not
    not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires restrict return short
    signed sizeof static static_assert static_cast stderr stdin stdout struct switch template this thread_local throw true
    try typedef typeid typename typeof typeof_unqual union unix unsigned using virtual void volatile while xor xor_eq
    EOF NULL`),
);

/** Fields that are written as one piece: a whole field, or bit-fields that share bytes. */
interface Piece {
  readonly offset: number;
  end: number;
  readonly fields: FixedField[];
}

/** Writes the members of one struct, whose anonymous unions share its names. */
class StructWriter {
  private readonly names = new Names();
  private readonly chosen = new Map<FixedField, string>();

  constructor(private readonly little: boolean) {}

  members({ fields, size }: FixedStruct): string[] {
    // Names that are fine as they are get the first pick.
    const isFine = (field: FixedField): boolean => identifier(field.name) === field.name;
    for (const field of [...fields.filter(isFine), ...fields.filter((field) => !isFine(field))]) {
      this.chosen.set(field, this.names.take(identifier(field.name)));
    }
    const parts: string[][] = [];
    let position = 0;
    for (const group of overlapping(this.pieces(fields))) {
      const start = group.reduce((least, piece) => Math.min(least, piece.offset), Infinity);
      parts.push(this.padding(start - position), group.length === 1 ? this.piece(group[0]) : this.union(group, start));
      position = group.reduce((most, piece) => Math.max(most, piece.end), 0);
    }
    return [...parts.flat(), ...this.padding(size - position)];
  }

  private pieces(fields: FixedField[]): Piece[] {
    const pieces: Piece[] = [];
    for (const field of fields) {
      const last = pieces.at(-1);
      const before = last && this.bitsOf(last.fields[last.fields.length - 1]);
      const bits = this.bitsOf(field);
      const shares = last && field.offset >= last.offset && field.offset < last.end;
      if (shares && before && bits && bits.start >= before.start + before.width) {
        last.fields.push(field);
        last.end = Math.max(last.end, field.offset + field.size);
      } else pieces.push({ offset: field.offset, end: field.offset + field.size, fields: [field] });
    }
    return pieces;
  }

  private union(group: Piece[], start: number): string[] {
    const branches: string[][][] = [];
    let position = Infinity;
    for (const piece of group) {
      if (piece.offset < position) {
        branches.push([]);
        position = start;
      }
      const gap = piece.offset > position ? [this.padding(piece.offset - position)] : [];
      branches[branches.length - 1].push(...gap, this.piece(piece));
      position = piece.end;
    }
    const isSingle = (parts: string[][]): boolean => parts.length === 1 && parts[0].length === 1;
    const lines = branches.flatMap((parts) =>
      isSingle(parts) ? parts[0] : ['struct {', ...indented(parts.flat()), '};'],
    );
    return ['union {', ...indented(lines), '};'];
  }

  private piece({ offset, end, fields }: Piece): string[] {
    if (!this.bitsOf(fields[0])) return this.whole(fields[0]);
    const lines: string[] = [];
    // With one type for a whole unit, Microsoft's compiler agrees with gcc.
    const unitBits = isWordSize(end - offset) ? (end - offset) * 8 : undefined;
    let position = offset * 8;
    const skipTo = (bit: number): void => {
      for (let width; (width = Math.min(bit - position, unitBits ?? 8)) > 0; position += width) {
        lines.push(`uint${unitBits ?? 8}_t : ${width};`);
      }
    };
    for (const field of fields) {
      const { start, width, signed } = this.bitsOf(field) ?? { start: position, width: 0, signed: false };
      skipTo(start);
      const bits = unitBits ?? [8, 16, 32, 64].find((size) => size >= width);
      lines.push(`${signed ? '' : 'u'}int${bits}_t ${this.chosen.get(field)} : ${width};${this.comment(field, true)}`);
      position += width;
    }
    skipTo(end * 8);
    return lines;
  }

  private whole(field: FixedField): string[] {
    const { element, lengths } = field;
    const declarator = this.chosen.get(field) + lengths.map((length) => `[${length}]`).join('');
    if (isStruct(element)) {
      const members = indented(new StructWriter(this.little).members(element));
      return ['struct {', ...members, `} ${declarator};${this.comment(field, true)}`];
    }
    const native = nativeType(element);
    const text = element.base.kind === 'char';
    const line = native ? `${native} ${declarator};` : `${text ? 'char' : 'uint8_t'} ${declarator}[${element.size}];`;
    const inOrder = element.size === 1 || element.little === this.little;
    return [line + this.comment(field, text || element.base.kind === 'bytes' || (native !== undefined && inOrder))];
  }

  /**
   * Gives the place of a bit-field, or undefined for any other field. It is undefined also for a bit-field of the other
   * byte order, which can only be given as its bytes.
   */
  private bitsOf({ element, offset, size }: FixedField): { start: number; width: number; signed: boolean } | undefined {
    if (isStruct(element) || !element.bits || (size > 1 && element.little !== this.little)) return undefined;
    const { shift, width } = element.bits;
    const start = offset * 8 + (this.little ? shift : size * 8 - shift - width);
    return { start, width, signed: element.base.signed === true };
  }

  private comment(field: FixedField, isNative: boolean): string {
    const { name, element } = field;
    const renamed = this.chosen.get(field) === name ? [] : [`"${name}"`];
    const bits = !isNative && !isStruct(element) && element.bits;
    const where = bits
      ? [`${bits.width} bits from bit ${bits.shift} of a ${this.little ? 'big' : 'little'}-endian integer`]
      : [];
    const text = commentText([...renamed, ...where, ...remarksOn(element, isNative || Boolean(bits))]);
    return text && ` /* ${text.replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ')} */`;
  }

  private padding(bytes: number): string[] {
    return bytes > 0 ? [`uint8_t ${this.names.take('padding')}[${bytes}];`] : [];
  }
}

/** Groups of pieces that overlap, by offset, each in the layout's order. */
function overlapping(pieces: Piece[]): Piece[][] {
  const groups: number[][] = [];
  let end = 0;
  for (const index of [...pieces.keys()].sort((a, b) => pieces[a].offset - pieces[b].offset)) {
    if (pieces[index].offset >= end) groups.push([]);
    groups[groups.length - 1].push(index);
    end = Math.max(end, pieces[index].end);
  }
  return groups.map((group) => group.sort((a, b) => a - b).map((index) => pieces[index]));
}

function nativeType({ base, size, bits, wordsReversed }: ScalarNode): string | undefined {
  if (bits || wordsReversed) return undefined;
  if (base.kind === 'integer' && isWordSize(size)) return `${base.signed ? '' : 'u'}int${Number(size) * 8}_t`;
  if (base.ieee && size !== 2) return size === 4 ? 'float' : 'double';
  // Reading a C bool whose byte is neither 0 nor 1 is undefined.
  return base.kind === 'bool' ? 'uint8_t' : undefined;
}

/** Gives a positive number if most of a struct's numbers are little-endian. */
function littleVotes({ fields }: FixedStruct): number {
  return fields.reduce((sum, { element }) => {
    if (isStruct(element)) return sum + littleVotes(element);
    const ordered = /integer|float/.test(element.base.kind) && element.base.ordered && element.size !== 1;
    return sum + (ordered ? (element.little ? 1 : -1) : 0);
  }, 0);
}

function identifier(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}|\]$/gu, '')
    .replace(/\W+/g, '_');
  if (!/^(?:[A-Za-z]|_[a-z\d])/.test(plain)) return `field_${plain.replace(/^_+/, '')}`;
  const isMacroOrType = /^[A-Z\d_]+_(?:MIN|MAX|WIDTH)$|^u?int\w*_t$/.test(plain);
  return RESERVED.has(plain) || isMacroOrType ? `${plain}_` : plain;
}

function indented(lines: string[]): string[] {
  return lines.map((line) => `    ${line}`);
}

/** C's types, reduced to what a layout needs. Sizes and alignments are in bytes. */
import type { Endian } from '../layout/format';
import type { Target } from './abi';
import type { Assumed } from './assumption';
import { checkLimit } from './limits';
import { attempt, fail, type Place, Problem } from './problem';

/** Keeps every position in bits exact in a double. */
export const LARGEST_TYPE = 2 ** 48;

export interface Extent {
  readonly size: number;
  readonly align: number;
}

export interface Scalar extends Extent {
  readonly kind: 'integer' | 'bool' | 'float' | 'pointer';
  readonly signed: boolean;
  /** Whether the type is a character, so that an array of it is text. */
  readonly character?: boolean;
  readonly endian?: Endian;
  /** An enum's names, by decimal value. */
  readonly names?: Record<string, string>;
  /** About how many characters the names take in a layout. */
  readonly namesLength?: number;
  /** The unit of a `std::chrono` type. */
  readonly unit?: string;
  /** Whether the number is the inside of a C++ class that is not POD, such as `std::chrono::duration`. */
  readonly nonPod?: boolean;
}

export interface ArrayType extends Extent {
  readonly kind: 'array';
  readonly element: CType;
  /** The number of elements, which is 0 for a flexible array member. */
  readonly length: number;
  readonly dimensions: number;
}

/** A type that a typedef gave another alignment. */
export interface Realigned {
  readonly kind: 'realigned';
  readonly type: CType;
  readonly request: AlignRequest;
}

/** A struct, union or enum. It may be named before it is defined, so its definition is filled in later. */
export interface Tagged {
  readonly kind: 'tagged';
  readonly keyword: string;
  readonly tag: string | undefined;
  place: Place;
  definition?: Composite | Scalar | Problem;
  /** Whether the type has been given a body, understood or not. */
  opened: boolean;
  /** Whether a member of this type has been declared: as itself, or as an array. */
  usedAs?: 'member' | 'array';
  /** The assumptions that the type's definition depends on. */
  assumed?: Assumed;
  /** Fills in the definition of a template's instance, which is read only when it is needed. */
  instantiate?: () => void;
}

export interface Composite extends Extent {
  readonly kind: 'composite';
  readonly members: readonly PlacedMember[];
  /** The members by name, leaving out those inside anonymous structs and unions. */
  readonly byName: ReadonlyMap<string | undefined, PlacedMember>;
  readonly endian: Endian | undefined;
  /** The part of `align` that Microsoft's compiler keeps under `#pragma pack`. */
  readonly firmAlign: number;
  readonly union?: boolean;
  /** Whether the attribute `packed` applies to all its members. */
  readonly packed?: boolean;
  /**
   * Whether this is a C++ class that is not "plain old data" to the ABI: it has a constructor, a base or private data.
   */
  readonly nonPod?: boolean;
  /** The bytes that the struct takes as a base class: none if it is empty, and no tail padding unless it is POD. */
  readonly baseSize?: number;
  /** The classes with no data that lie at its first byte, itself among them. No two of one type may share a byte. */
  readonly emptyAtStart?: readonly Composite['members'][];
}

/** `void`, a function, or a name that is not known. A pointer to one is fine. */
export interface Sizeless {
  readonly kind: 'sizeless' | 'function';
  readonly problem: Problem;
}

export type CType = Scalar | ArrayType | Realigned | Tagged | Sizeless;

export interface AlignRequest {
  readonly bytes: number;
  /**
   * Whether the alignment was asked for in a way that Microsoft's compiler understands, which `#pragma pack` does not
   * override there.
   */
  readonly firm: boolean;
}

export interface Member {
  /** An anonymous struct or union has no name, and nor has an unnamed bit-field. */
  readonly name: string | undefined;
  readonly place: Place;
  readonly type: CType;
  readonly width: number | undefined;
  readonly packed: boolean;
  readonly request: AlignRequest | undefined;
  note?: string;
  /** Whether the member is a base class, which is treated like an anonymous member. */
  readonly isBase?: boolean;
  /** The value of its C++ initialiser, if that is a whole number. */
  readonly initial?: bigint;
}

export interface PlacedMember extends Member {
  /** The offset in bits from the start of the struct, counted in the order in which the target allocates bits. */
  readonly bitOffset: number;
}

export function scalar(kind: Scalar['kind'], size: number, signed: boolean, target: Target): Scalar {
  return { kind, size, signed, align: Math.min(size, target.widestAlign) };
}

/** What a type is underneath its names. Throws when that is not known; `use` is where the size is needed. */
export function resolve(type: CType, use: Place): Scalar | ArrayType | Composite {
  if (type.kind === 'realigned') return resolve(type.type, use);
  if ('problem' in type) throw type.problem;
  if (type.kind !== 'tagged') return type;
  type.instantiate?.();
  const { definition, keyword, tag } = type;
  if (definition instanceof Problem) throw definition;
  if (definition) return definition;
  throw new Problem(use, `"${keyword} ${tag}" is not defined before this point, so its size is not known.`, tag);
}

export function extentOf(type: CType, use: Place): Extent {
  const { size, align } = resolve(type, use);
  if (type.kind !== 'realigned') return { size, align };
  return { size, align: type.request.firm ? Math.max(align, type.request.bytes) : type.request.bytes };
}

/** The type without the arrays and alignment round it. */
export function innermost(type: CType): CType {
  while (type.kind === 'array' || type.kind === 'realigned') type = type.kind === 'array' ? type.element : type.type;
  return type;
}

/** The members that have names, with those of anonymous members and of base classes, placed from the start of all. */
export function namedMembers(composite: Composite, depth = 0): (PlacedMember & { name: string })[] {
  return composite.members.flatMap((member) => {
    if (member.name !== undefined) return [{ ...member, name: member.name }];
    const inner = resolve(member.type, member.place);
    if (inner.kind !== 'composite') return [];
    checkLimit('nesting', depth, member.place);
    return namedMembers(inner, depth + 1).map((part) => ({ ...part, bitOffset: member.bitOffset + part.bitOffset }));
  });
}

export function arrayOf(element: CType, length: number, use: Place): ArrayType {
  const { size, align } = extentOf(element, use);
  if (size % align !== 0) fail(use, 'The elements of this array are aligned to more than their size.');
  if (length < 0) fail(use, `An array cannot have ${length} elements.`);
  if (Math.max(size, 1) * length > LARGEST_TYPE) fail(use, 'This array is larger than any file.');
  const plain = element.kind === 'realigned' ? element.type : element;
  const dimensions = plain.kind === 'array' ? plain.dimensions + 1 : 1;
  checkLimit('nesting', dimensions, use);
  return { kind: 'array', element, length, size: size * length, align, dimensions };
}

/** The type that `work` gives or, if that fails, one that gives the reason when its size is needed. */
export function typeOrSizeless(work: () => CType): CType {
  const type = attempt(work);
  return type instanceof Problem ? { kind: 'sizeless', problem: type } : type;
}

export function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}

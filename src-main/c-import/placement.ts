/** Where a compiler puts the members of a struct or union. Positions are in bits. */
import type { Target } from './abi';
import { checkLimit } from './limits';
import { fail } from './problem';
import {
  type AlignRequest,
  type Composite,
  type CType,
  extentOf,
  innermost,
  LARGEST_TYPE,
  type Member,
  type PlacedMember,
  resolve,
  roundUp,
} from './types';

export interface PlacementRules {
  readonly union: boolean;
  /** Bit-fields share a unit only with neighbours of the same size. */
  readonly microsoft: boolean;
  readonly packed: boolean;
  /** The greatest alignment that `#pragma pack` allows. */
  readonly most: number | undefined;
  readonly request: AlignRequest | undefined;
  /** Whether the language is C++, in which a struct with no data still takes a byte. */
  readonly cpp?: boolean;
  /** Whether the body has what makes a class not POD, apart from its bases and its members' types. */
  readonly nonPod?: boolean;
}

export type Placement = Omit<Composite, 'kind' | 'byName' | 'endian'>;

/** Base classes come first among the members. */
export function placeMembers(members: readonly Member[], rules: PlacementRules, target: Target): Placement {
  const placer = new Placer(rules, target);
  const placed = members.map((member) => ({ ...member, bitOffset: placer.add(member) }));
  const { request, union } = rules;
  const align = Math.max(placer.align, request?.bytes ?? 1);
  const firmAlign = request?.firm ? align : placer.firmAlign;
  const isEmpty = members.every((member) => member.width === 0 || (member.isBase && classOf(member)?.baseSize === 0));
  const dataSize = Math.ceil(placer.end / 8);
  const size = roundUp(isEmpty && rules.cpp ? Math.max(dataSize, 1) : dataSize, align);
  const nonPod = rules.nonPod || members.some((member) => member.isBase || isNonPod(member));
  // Microsoft's compiler never uses a base's tail padding, but for that which only a request for alignment adds.
  const asBase = target.system === 'windows' ? roundUp(dataSize, placer.cappedAlign) : nonPod ? dataSize : size;
  return {
    members: placed,
    size,
    align,
    firmAlign,
    union,
    packed: rules.packed && !members.some((member) => resistsPacking(member, target)),
    nonPod,
    baseSize: isEmpty ? 0 : asBase,
    emptyAtStart: [...emptyClassesAtStart(placed, target), ...(isEmpty ? [placed] : [])],
  };
}

function classOf({ type, place }: Member): Composite | undefined {
  const core = resolve(innermost(type), place);
  return core.kind === 'composite' ? core : undefined;
}

function isNonPod({ type, place }: Member): boolean {
  const core = resolve(innermost(type), place);
  return core.kind !== 'array' && Boolean(core.nonPod);
}

/** g++ leaves a member of a `packed` struct aligned if its type is neither POD nor packed itself. */
export function resistsPacking(member: Member, target: Target): boolean {
  return target.system !== 'windows' && !member.isBase && isNonPod(member) && !classOf(member)?.packed;
}

/** Compilers move an empty base or member that would share a byte with its like, each in its own way. */
function emptyClassesAtStart(members: readonly PlacedMember[], target: Target): Set<Composite['members']> {
  const seen = new Set<Composite['members']>();
  const bases = members.filter(({ isBase }) => isBase);
  for (const member of members) {
    const empties = member.bitOffset === 0 ? (classOf(member)?.emptyAtStart ?? []) : [];
    const clashes =
      target.system === 'windows'
        ? member.isBase && member !== bases[0] && Boolean(classOf(member)?.emptyAtStart?.length)
        : bases.length > 0 && empties.some((empty) => seen.has(empty));
    if (clashes) fail(member.place, 'The place of this beside an empty base class is not known.');
    for (const empty of empties) checkLimit('nesting', seen.add(empty).size, member.place);
  }
  return seen;
}

class Placer {
  align = 1;
  firmAlign = 1;
  end = 0;
  /** The unit that Microsoft's rules are filling with bit-fields. It reaches to `end`. */
  private unit: { size: number; free: number } | undefined;

  constructor(
    private readonly rules: PlacementRules,
    private readonly target: Target,
  ) {}

  get cappedAlign(): number {
    return this.capped(this.align);
  }

  add(member: Member): number {
    const { size, align } = extentOf(member.type, member.place);
    if (member.isBase) return this.addBase(member, classOf(member)?.baseSize ?? size, align);
    if (member.width === undefined) return this.addWhole(member, size, align);
    if (this.rules.microsoft) return this.addMicrosoftBits(member, member.width, size, align);
    return this.addGccBits(member, member.width, size, align);
  }

  private addBase(member: Member, size: number, typeAlign: number): number {
    if (size > 0 || this.target.system === 'windows') return this.addWhole(member, size, typeAlign);
    this.alignTo(typeAlign);
    return 0;
  }

  private addWhole(member: Member, size: number, typeAlign: number): number {
    const { request } = member;
    let align = this.capped(Math.max(this.isPacked(member) ? 1 : typeAlign, request?.bytes ?? 1));
    if (this.target.system === 'windows') {
      const firm = Math.max(request?.firm ? request.bytes : 1, firmAlignOf(member.type, member));
      this.firmAlign = Math.max(this.firmAlign, firm);
      align = Math.max(align, firm);
    }
    this.unit = undefined;
    this.alignTo(align);
    return this.take(member, roundUp(this.end, align * 8), size * 8);
  }

  private addGccBits(member: Member, width: number, size: number, typeAlign: number): number {
    // Only on ARM does a bit-field with no name count towards the alignment of its struct.
    const counts = member.name !== undefined || this.target.abi === 'arm32' || this.target.abi === 'arm64';
    const unit = typeAlign * 8;
    if (width === 0) {
      if (counts) this.alignTo(typeAlign);
      return this.take(member, roundUp(this.end, unit), 0);
    }
    const pragma = this.rules.most !== undefined;
    if (counts && (pragma || !this.isPacked(member))) this.alignTo(this.capped(typeAlign));
    // On the AVR, bit-fields follow each other whatever their types.
    const moves =
      this.target.abi !== 'avr' && !pragma && !this.isPacked(member) && (this.end % unit) + width > size * 8;
    return this.take(member, moves ? roundUp(this.end, unit) : this.end, width);
  }

  private addMicrosoftBits(member: Member, width: number, size: number, typeAlign: number): number {
    const { unit, rules } = this;
    const align = this.isPacked(member) ? 1 : this.capped(typeAlign);
    // A unit follows one of its own size with no gap, which shows only where that one was packed.
    const start = unit?.size === size ? this.end : roundUp(this.end, align * 8);
    if (width === 0) {
      this.unit = undefined;
      if (!unit) return this.take(member, this.end, 0);
      this.alignTo(this.capped(typeAlign));
      return this.take(member, start, 0);
    }
    this.alignTo(align);
    if (rules.union) return this.take(member, 0, width);
    if (unit?.size === size && width <= unit.free) {
      unit.free -= width;
      return this.end - unit.free - width;
    }
    this.unit = { size, free: size * 8 - width };
    return this.take(member, start, size * 8);
  }

  private take(member: Member, position: number, bits: number): number {
    const start = this.rules.union ? 0 : position;
    this.end = Math.max(this.end, start + bits);
    if (this.end > LARGEST_TYPE * 8) fail(member.place, 'This makes the struct larger than any file.');
    return start;
  }

  private isPacked(member: Member): boolean {
    if (member.isBase) return false;
    return member.packed || (this.rules.packed && !resistsPacking(member, this.target));
  }

  private capped(align: number): number {
    return Math.min(align, this.rules.most ?? Infinity);
  }

  private alignTo(align: number): void {
    this.align = Math.max(this.align, align);
  }
}

function firmAlignOf(type: CType, member: Member): number {
  while (type.kind === 'array') type = type.element;
  if (type.kind === 'realigned' && type.request.firm) return extentOf(type, member.place).align;
  const resolved = resolve(type, member.place);
  return resolved.kind === 'composite' ? resolved.firmAlign : 1;
}

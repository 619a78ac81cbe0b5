/** Makes the C importer's types out of sizes and offsets that are already known, so their alignment does not matter. */
import { type Place, sourceText } from '../../c-import/problem';
import {
  type ArrayType,
  type Composite,
  type CType,
  type PlacedMember,
  resolve,
  type Scalar,
} from '../../c-import/types';
import type { Endian } from '../../layout/format';
import { checkLimit } from './problem';

export type Type = (Scalar | ArrayType | Composite) & { note?: string };
export type Member = Omit<PlacedMember, 'type'> & { type: Type };

/** The C importer's types each carry a place in the source, and a binary file has none. */
const NOWHERE: Place = { source: sourceText(undefined, ''), from: 0, to: 0 };

export function scalarOf(kind: Scalar['kind'], size: number): Scalar {
  return { kind, size, signed: false, align: 1 };
}

/** A value that a layout has no type for shows as its stored bits. */
export function opaque(size: number, note: string): Type {
  return { ...scalarOf('pointer', size), note };
}

export function arrayOf(element: Type, length: number): Type {
  const dimensions = element.kind === 'array' ? element.dimensions + 1 : 1;
  const size = element.size * length;
  return { kind: 'array', element: asCType(element), length, dimensions, size, align: 1, note: element.note };
}

export function memberOf(name: string | undefined, type: Type, bitOffset: number): Member {
  return {
    name,
    type,
    bitOffset,
    place: NOWHERE,
    width: undefined,
    packed: false,
    request: undefined,
    note: type.note,
  };
}

export function compositeOf(members: Member[], size: number, endian?: Endian): Composite {
  const placed = members.map((member) => ({ ...member, type: asCType(member.type) }));
  const byName = new Map(placed.map((member) => [member.name, member]));
  return { kind: 'composite', members: placed, byName, size, endian, align: 1, firmAlign: 1 };
}

/** The C importer reaches a struct through its tag. */
function asCType(type: Type): CType {
  if (type.kind !== 'composite') return type;
  return { kind: 'tagged', keyword: 'struct', tag: undefined, place: NOWHERE, definition: type, opened: true };
}

/** gcc marks the numbers in a struct of the other byte order, but not its enums or the struct itself. */
export function statedOrder(type: Type): Endian | undefined {
  return type.kind === 'array'
    ? statedOrder(resolve(type.element, NOWHERE))
    : type.kind === 'composite'
      ? undefined
      : type.endian;
}

/** `std::array`, `std::atomic` and the types of `<chrono>` are templates round one member with a reserved name. */
export function isLibraryWrapper(
  structName: string | undefined,
  { name, type, width }: Member,
  isBase: boolean,
): boolean {
  if (width !== undefined || !structName?.includes('<')) return false;
  return isBase ? type.kind !== 'composite' : /^_[_A-Z]/.test(name ?? '');
}

/** The members of a base join those of the struct. One that is hidden by another of its name gets its base's name too. */
export function withDistinctNames(members: Member[], bases: Map<Member, string>): Member[] {
  if (bases.size === 0) return [...members];
  const taken = new Set<string>();
  let count = 0;
  const claim = (member: Member, prefix: string): Member => {
    checkLimit('members', ++count);
    const { type } = member;
    if (member.name === undefined && type.kind === 'composite') {
      const inner = type.members.map((part) => claim({ ...part, type: resolve(part.type, NOWHERE) }, prefix));
      return { ...member, type: compositeOf(inner, type.size, type.endian) };
    }
    const wanted = member.name ?? prefix;
    let name = taken.has(wanted) ? `${prefix}::${wanted}` : wanted;
    for (let number = 2; taken.has(name); number++) name = `${prefix}::${wanted}_${number}`;
    taken.add(name);
    return { ...member, name };
  };
  const own = members.filter((member) => !bases.has(member)).map((member) => claim(member, 'own'));
  return [...[...bases].map(([member, prefix]) => claim(member, prefix)), ...own];
}

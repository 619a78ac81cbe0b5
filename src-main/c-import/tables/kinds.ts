/**
 * The kinds of message that a tag can choose between. Firmware writes them in three ways:
 *
 *     a slot           struct { tag; union { imu; gps; } u; }     or a byte array where the union is
 *     a shared start   struct imu { tag; … }  struct gps { tag; … }
 *     a header         struct head { tag; }   and after it in the file, struct imu { … } or struct gps { … }
 */
import { type Assumed, NOTHING } from '../assumption';
import type { CStruct, Header } from '../header';
import { Problem } from '../problem';
import { type Composite, namedMembers, type PlacedMember, resolve } from '../types';
import { endOf, type NumberField, numberFields } from './parts';

export interface MessageKind {
  readonly name: string;
  /** `member` is one of the union's, `whole` is a struct that has the tag itself, and `payload` is any other struct. */
  readonly form: 'member' | 'whole' | 'payload';
  readonly composite: Composite;
  /** The value that the struct's own initialiser gives the tag. */
  readonly tagValue?: bigint;
  readonly assumed: Assumed;
}

/** The union or byte array in which a record holds its message. It is the record itself if that is a union. */
export function slotOf({ composite, place }: CStruct, tag: NumberField): PlacedMember | undefined {
  const type = {
    kind: 'tagged',
    keyword: 'union',
    tag: undefined,
    place,
    opened: true,
    definition: composite,
  } as const;
  if (composite.union)
    return { name: undefined, place, type, width: undefined, packed: false, request: undefined, bitOffset: 0 };
  const candidates = (outer: Composite, base: number): PlacedMember[] =>
    outer.members.flatMap((member) => {
      const inner = resolve(member.type, member.place);
      const placed = { ...member, bitOffset: base + member.bitOffset };
      if (inner.kind === 'composite' && !inner.union && member.name === undefined)
        return candidates(inner, placed.bitOffset);
      const isBytes =
        inner.kind === 'array' && inner.size === inner.length && /^(?:payload|data|body)/i.test(member.name ?? '');
      const holdsTag = placed.bitOffset <= tag.bitOffset && tag.bitOffset < endOf(placed);
      return ((inner.kind === 'composite' && inner.union) || isBytes) && !holdsTag ? [placed] : [];
    });
  const size = (member: PlacedMember): number => endOf(member) - member.bitOffset || Number.MAX_SAFE_INTEGER;
  return candidates(composite, 0).sort((a, b) => size(b) - size(a))[0];
}

export function messageKinds(header: Header, struct: CStruct, tag: NumberField): Map<string, MessageKind> {
  const kinds = new Map<string, MessageKind>();
  const slot = slotOf(struct, tag);
  const union = slot && resolve(slot.type, slot.place);
  if (union?.kind === 'composite') {
    for (const member of union.members) {
      const type = resolve(member.type, member.place);
      // A member with no name goes by that of its first field.
      const name = member.name ?? (type.kind === 'composite' ? namedMembers(type)[0]?.name : undefined);
      if (name === undefined || name === tag.path.split('.')[0]) continue;
      const composite = type.kind === 'composite' ? type : { ...union, members: [member], size: type.size };
      kinds.set(name, { name, form: 'member', composite, assumed: NOTHING });
    }
  }
  for (const name of header.structs) {
    const found = header.lookUp(name);
    if (!found || found instanceof Problem || kinds.has(name) || found.composite.union) continue;
    const { composite, assumed } = found;
    const own =
      composite.size * 8 > tag.bitOffset ? numberFields(composite).find((field) => isSameField(field, tag)) : undefined;
    if (own && slot && composite === struct.composite) continue;
    kinds.set(name, { name, form: own ? 'whole' : 'payload', composite, tagValue: own?.initial, assumed });
  }
  return kinds;
}

function isSameField(a: NumberField, b: NumberField): boolean {
  return a.name === b.name && a.bitOffset === b.bitOffset && endOf(a) === endOf(b);
}

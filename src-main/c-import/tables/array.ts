/** A block that holds an array of samples, as a table with a row for each sample. */
import { BytegridError } from '../../messages/errors';
import type { Descriptor, Field } from '../../layout/format';
import { quoted } from '../../messages/wording';
import { NOTHING } from '../assumption';
import type { Describer } from '../describe';
import type { CStruct } from '../header';
import type { TableSettings } from '../settings';
import { type ArrayType, type Composite, extentOf, namedMembers, type PlacedMember, resolve } from '../types';
import { chosen, describePart, endByte, freeName, numberField, reference, type Tables, withOptions } from './parts';

export interface ArrayMember extends PlacedMember {
  readonly name: string;
  readonly array: ArrayType;
}

/** The arrays whose elements could be rows. Text is not among them. */
export function arraysOf(composite: Composite): Map<string, ArrayMember> {
  const arrays = new Map<string, ArrayMember>();
  for (const member of namedMembers(composite)) {
    const array = resolve(member.type, member.place);
    if (array.kind !== 'array') continue;
    const element = resolve(array.element, member.place);
    if (!('character' in element && element.character)) arrays.set(member.name, { ...member, array });
  }
  return arrays;
}

export function arrayTable({ composite }: CStruct, settings: TableSettings, describer: Describer): Tables {
  const rows = chosen(arraysOf(composite), settings.array ?? '', 'array');
  const { element, length } = rows.array;
  const counter = settings.arrayCount === undefined ? undefined : numberField(composite, settings.arrayCount);
  if (length === 0 && !counter) {
    throw new BytegridError('usage', `${quoted(rows.name)} has no fixed length, so it needs a count field.`);
  }
  const offset = rows.bitOffset / 8;
  const others = namedMembers(composite).filter(({ name }) => name !== rows.name);
  // A table's rows carry the fields that are written before it. That suits a checksum at the end, but not a filler.
  const isFiller = ({ bitOffset, type, place }: PlacedMember): boolean =>
    bitOffset >= rows.bitOffset && resolve(type, place).kind === 'array';
  const carried = others.filter((member) => !isFiller(member));
  const fillers = others.filter((member) => isFiller(member) && extentOf(member.type, member.place).size > 0);
  const end = Math.max(endByte(carried), offset);
  let record = describePart(describer, composite, carried, 0, end);

  const inner = resolve(element, rows.place);
  const one = { ...rows, type: element, bitOffset: 0, note: undefined };
  const fields =
    inner.kind === 'composite' ? describer.describe(inner) : describePart(describer, composite, [one], 0, inner.size);
  let count: number | string = length;
  if (counter) {
    const n = reference(counter.path);
    const isSound = counter.scalar.signed ? `${n} >= 0 && ${n} <= ${length}` : `${n} <= ${length}`;
    // A block with an impossible count, such as erased flash, has no rows and is marked invalid.
    count = length === 0 ? n : `${isSound} ? ${n} : 0`;
    if (length > 0) record = withOptions(record, counter.path, { check: isSound });
  }
  const name = freeName(rows.name, new Set(others.map((member) => member.name)));
  const table: Field = [name, fields, { ...(end > offset && { at: offset }), count, table: true }];
  const after = fillers.flatMap((member): Descriptor => {
    const at = member.bitOffset / 8;
    const [[own, type, options], ...rest] = describePart(describer, composite, [member], at, endByte([member]));
    return [[own, type, { at, ...options }], ...rest];
  });
  return {
    layout: { ...(length > 0 && { size: composite.size }), record: [...record, table, ...after] },
    assumed: NOTHING,
  };
}

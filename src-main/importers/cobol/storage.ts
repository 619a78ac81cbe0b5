/** Chooses the type of the layout format that reads an elementary item. */
import type { FieldOptions } from '../../layout/format';
import { EBCDIC_PAGES } from '../../layout/ebcdic';
import type { Item } from './items';
import type { Picture } from './picture';
import type { Conventions } from './settings';

export interface Storage {
  type: string;
  options: FieldOptions;
  size: number;
  /** The boundary that SYNCHRONIZED puts it on. */
  align: number;
  holds: 'text' | 'integer' | 'other';
  /** The setting that decides its size or its meaning, where producers differ. */
  dependsOn?: 'floats' | 'binarySize' | 'endian';
}

/** The clause of an item, or else that of the nearest group above it. */
export function inherited<Key extends 'usage' | 'sign' | 'isSynchronized'>(item: Item, key: Key): Item[Key] {
  return item[key] ?? (item.parent && inherited(item.parent, key));
}

export function storageOf(item: Item, conventions: Conventions, fail: (message: string) => never): Storage {
  const usage = inherited(item, 'usage') ?? { kind: 'display' };
  const { picture } = item;
  const isMainframe = EBCDIC_PAGES.includes(conventions.encoding);
  if ('size' in usage) {
    if (picture) fail('An item of this usage takes no PICTURE.');
    const { kind, size } = usage;
    const plain = { options: {}, size, align: size, dependsOn: 'endian' } as const;
    if (kind === 'native-integer') return { ...plain, type: integerType(size, usage.isSigned), holds: 'integer' };
    if (kind === 'address') {
      if (!isMainframe) fail('The size of a pointer is not known. Write PIC X(4) or PIC X(8) in its place.');
      return { ...plain, type: 'u32', options: { display: 'hex' }, holds: 'other' };
    }
    const family = kind === 'float' && conventions.floats === 'ibm' ? 'ibm' : 'f';
    return {
      ...plain,
      type: `${family}${size * 8}`,
      holds: 'other',
      dependsOn: kind === 'float' ? 'floats' : 'endian',
    };
  }
  if (!picture) fail('An item needs a PICTURE, or items below it.');
  if (usage.kind === 'display' || usage.kind === 'national' || usage.kind === 'double-byte') {
    return inCharacters(item, picture, usage.kind === 'national', conventions.encoding, fail);
  }

  const { length, isSigned, isAllX } = picture;
  const isSizedInBytes = isAllX && length <= 8 && (usage.kind === 'least' || usage.kind === 'native');
  if (picture.kind !== 'number' && !isSizedInBytes)
    fail('An item of this usage needs a PICTURE of 9, S, V and P alone.');
  if (usage.kind === 'packed' || (usage.kind === 'unsigned-packed' && isSigned)) {
    const size = Math.floor(length / 2) + 1;
    return numberOf(`packed[${size}]`, size, picture);
  }
  if (usage.kind === 'unsigned-packed')
    return numberOf(`bcdbe[${Math.ceil(length / 2)}]`, Math.ceil(length / 2), picture);

  const sizeBy = (rule: Conventions['binarySize']): number => (isSizedInBytes ? length : binarySize(picture, rule));
  const size = sizeBy(usage.kind === 'least' ? '1-8' : conventions.binarySize);
  const order = usage.kind !== 'native' && conventions.endian === 'little' && size > 1 ? 'be' : '';
  const varies = usage.kind !== 'least' && sizeBy('1-8') !== sizeBy('2-4-8');
  return {
    ...numberOf(integerType(size, isSigned, order), size, picture),
    // IBM's compiler puts even 8 bytes on a boundary of 4.
    align: [2, 4, 8].includes(size) ? Math.min(size, isMainframe ? 4 : 8) : 1,
    dependsOn: usage.kind === 'native' ? 'endian' : varies ? 'binarySize' : undefined,
  };
}

function inCharacters(
  item: Item,
  picture: Picture,
  isNational: boolean,
  encoding: string,
  fail: (message: string) => never,
): Storage {
  const { kind, length } = picture;
  const text = { align: 1, holds: 'text' } as const;
  if (kind === 'double-byte')
    return { ...text, type: `bytes[${2 * length}]`, options: {}, size: 2 * length, holds: 'other' };
  if (kind === 'national' || (kind === 'text' && isNational)) {
    return { ...text, type: `char[${2 * length}]`, options: { encoding: 'utf-16be', trim: 'end' }, size: 2 * length };
  }
  if (kind === 'text')
    return { ...text, type: `char[${length}]`, options: { encoding, trim: 'controls' }, size: length };

  // A group's SIGN clause applies only to the signed numbers in it.
  const sign = picture.isSigned ? inherited(item, 'sign') : item.sign;
  const size = length + (sign?.isSeparate ? 1 : 0);
  if (isNational && picture.isSigned && !sign?.isSeparate) fail('A signed NATIONAL number needs SIGN SEPARATE.');
  if (kind === 'edited' || isNational) {
    const bytes = isNational ? 2 * size : size;
    const stored = numberOf(`edited[${bytes}]`, bytes, picture);
    return { ...stored, options: { encoding: isNational ? 'utf-16be' : encoding, ...stored.options }, holds: 'other' };
  }
  const isZoned = kind === 'number' && !sign?.isSeparate && (!sign?.isLeading || size === 1);
  return numberOf(`${isZoned ? 'zoned' : 'digits'}[${size}]`, size, picture);
}

function numberOf(type: string, size: number, { exponent }: Picture): Storage {
  // A scale past 10^15 is not exact as a number in JSON, but is as an expression.
  const scale = exponent > 15 ? `1${'0'.repeat(exponent)}` : Number(`1e${exponent}`);
  return {
    type,
    size,
    align: 1,
    options: exponent === 0 ? {} : { scale },
    holds: exponent === 0 ? 'integer' : 'other',
  };
}

function binarySize({ length, isSigned }: Picture, rule: Conventions['binarySize']): number {
  const leastBytes = (hasSign: boolean): number =>
    Math.ceil(((10n ** BigInt(length) - 1n).toString(2).length + Number(hasSign)) / 8);
  // IBM allows 18 digits. Producers that allow more take the bytes that the number needs with a sign.
  if (rule === '1-8' || length > 18) return leastBytes(isSigned || rule !== '1-8');
  return length <= 2 && rule === '1-2-4-8' ? 1 : length <= 4 ? 2 : length <= 9 ? 4 : 8;
}

function integerType(size: number, isSigned: boolean, order = ''): string {
  return size <= 8 ? `${isSigned ? 'i' : 'u'}${size * 8}${order}` : `${isSigned ? '' : 'u'}bigint${order}[${size}]`;
}

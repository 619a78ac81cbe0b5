/**
 * The types of the layout format. Each entry states what its values are, and their text, filters, hex display, order,
 * statistics, Parquet type and JavaScript type all follow from that. So a new type is one entry with a `read`.
 */
import type { Value, ValueType } from './expression/evaluate';
import * as floats from './floats';
import { DOUBLE, HALF, SINGLE, VAX_SINGLE, type FloatFormat } from './floats';
import * as readers from './readers';

/**
 * Reads the value in the `size` bytes at `at`. An integer must be in the form that `toInteger` gives. A type of given
 * size may give null for a blank, and a text for bytes that are no valid number.
 */
export type Reader = (view: DataView, at: number, little: boolean, size: number) => Value;

export interface BaseType {
  name: string;
  meaning: string;
  /**
   * How the type is read. A `float` and a `self-reading` type have a `read`; the others have their readers in decode/.
   */
  kind:
    | 'integer'
    | 'float'
    | 'bool'
    | 'uuid'
    | 'varint'
    | 'char'
    | 'cstring'
    | 'pstring'
    | 'bytes'
    | 'pad'
    | 'packed'
    | 'zoned'
    | 'number'
    | 'calc'
    | 'self-reading';
  /** The size is a number of bytes, or is `given` in brackets, or is `found` from the bytes themselves. */
  size: number | 'given' | 'found';
  /**
   * The type that the stored value has in an expression. Bytes and UUIDs are their hex text. A `calc` has its
   * formula's.
   */
  gives: ValueType;
  /** Whether the type's bytes lie in the field's byte order. */
  ordered?: boolean;
  /** Whether the type's integers can be negative. */
  signed?: boolean;
  /** The width of an integer of fixed size, for which any bytes are valid. */
  bits?: number;
  /** The bits that each byte adds to the width of an integer whose size is given. */
  bitsPerByte?: number;
  /** Whether hex and binary are shown without leading zeros, although the type has a width. */
  unpadded?: boolean;
  /** The most decimal digits of an integer that is stored as digits in `size` bytes. */
  digits?: (size: number) => number;
  /**
   * Whether this is a number written as text that may have what print adds: commas, a currency sign, a sign at its end.
   */
  edited?: boolean;
  float?: FloatFormat;
  /** Whether this is a float of IEEE 754, which C, numpy and the quickest loops read by themselves. */
  ieee?: boolean;
  read?: Reader;
}

const integers = (signed: boolean): BaseType[] =>
  [8, 16, 32, 64, 24, 40, 48, 56].map((bits) => ({
    name: `${signed ? 'i' : 'u'}${bits}`,
    meaning: `${signed ? 'signed' : 'unsigned'} ${bits}-bit integer`,
    kind: 'integer',
    size: bits / 8,
    gives: 'integer',
    ordered: true,
    signed,
    bits,
  }));

type Traits = Omit<BaseType, 'name' | 'meaning' | 'kind' | 'size' | 'gives'>;

/** Makes entries of one kind that give one type of value. */
function entries(kind: BaseType['kind'], gives: ValueType) {
  return (name: string, size: BaseType['size'], meaning: string, traits: Traits = {}): BaseType => {
    return { name, meaning, kind, size, gives, ...traits };
  };
}

const float = entries('float', 'float');
const integer = entries('self-reading', 'integer');
const text = entries('self-reading', 'text');
const varint = entries('varint', 'integer');

export const BASE_TYPES: BaseType[] = [
  ...integers(false),
  ...integers(true),
  float('f32', 4, '32-bit float', {
    float: SINGLE,
    ordered: true,
    ieee: true,
    read: (view, at, little) => view.getFloat32(at, little),
  }),
  float('f64', 8, '64-bit float', {
    float: DOUBLE,
    ordered: true,
    ieee: true,
    read: (view, at, little) => view.getFloat64(at, little),
  }),
  float('f16', 2, '16-bit float', { float: HALF, ordered: true, ieee: true, read: floats.readHalf }),
  float('bf16', 2, '16-bit brain float', {
    float: { precision: 8, least: -133, limit: 128 },
    ordered: true,
    read: floats.readBrainFloat,
  }),
  float('ibm32', 4, 'IBM hexadecimal float', {
    float: { ...SINGLE, exceeded: true },
    ordered: true,
    read: floats.readIbmFloat,
  }),
  float('ibm64', 8, 'IBM hexadecimal double', { float: DOUBLE, ordered: true, read: floats.readIbmDouble }),
  { name: 'bool', kind: 'bool', size: 1, gives: 'integer', meaning: 'one byte, true unless 0' },
  { name: 'char', kind: 'char', size: 'given', gives: 'text', meaning: 'text in n bytes' },
  { name: 'cstring', kind: 'cstring', size: 'found', gives: 'text', meaning: 'text through its NUL' },
  { name: 'pstring', kind: 'pstring', size: 'given', gives: 'text', meaning: 'a length byte and room for n bytes' },
  { name: 'bytes', kind: 'bytes', size: 'given', gives: 'text', meaning: 'raw bytes' },
  { name: 'pad', kind: 'pad', size: 'given', gives: 'integer', meaning: 'bytes to skip' },
  { name: 'uuid', kind: 'uuid', size: 16, gives: 'text', meaning: '16-byte UUID' },
  varint('uleb128', 'found', 'unsigned variable-length integer'),
  varint('sleb128', 'found', 'signed variable-length integer', { signed: true }),
  {
    name: 'packed',
    kind: 'packed',
    size: 'given',
    gives: 'integer',
    meaning: 'packed decimal (COMP-3)',
    signed: true,
    digits: (size) => Math.max(0, 2 * size - 1),
  },
  {
    name: 'zoned',
    kind: 'zoned',
    size: 'given',
    gives: 'integer',
    meaning: 'zoned decimal',
    signed: true,
    digits: (size) => size,
  },
  { name: 'number', kind: 'number', size: 'given', gives: 'float', meaning: 'a number written as text' },
  { name: 'edited', kind: 'number', size: 'given', gives: 'float', edited: true, meaning: 'a number edited for print' },
  integer('digits', 'given', 'decimal digits with a sign at either end', {
    signed: true,
    digits: (size) => size,
    read: readers.readSignedDigits,
  }),
  ...[false, true].map((signed) =>
    integer(signed ? 'bigint' : 'ubigint', 'given', `${signed ? 'signed' : 'unsigned'} integer of n bytes`, {
      signed,
      bitsPerByte: 8,
      ordered: true,
      read: readers.wideIntegerReader(signed),
    }),
  ),
  text('guid', 16, 'GUID as Windows stores it', { read: readers.readGuid }),
  text('ipv4', 4, 'IPv4 address', { read: readers.readIpv4 }),
  text('mac', 6, 'MAC address', { read: readers.readMac }),
  integer('u128', 16, 'unsigned 128-bit integer', { bits: 128, unpadded: true, ordered: true, read: readers.readU128 }),
  integer('bcd', 'given', 'packed digits with no sign', {
    digits: (size) => 2 * size,
    ordered: true,
    read: readers.readBcd,
  }),
  integer('hex', 'given', 'an integer written as n hex digits', { bitsPerByte: 4, read: readers.readHexDigits }),
  integer('ulaw', 1, 'G.711 µ-law sample', { bits: 16, signed: true, read: readers.readMuLaw }),
  integer('alaw', 1, 'G.711 A-law sample', { bits: 16, signed: true, read: readers.readALaw }),
  float('real48', 6, 'Turbo Pascal real', {
    float: { precision: 40, least: -167, limit: 127 },
    read: floats.readReal48,
  }),
  float('mbf32', 4, 'Microsoft BASIC single', { float: VAX_SINGLE, read: floats.readMbf32 }),
  float('vax32', 4, 'VAX F float', { float: VAX_SINGLE, read: floats.readVax32 }),
  float('f80', 10, 'x87 extended float', { float: DOUBLE, ordered: true, read: floats.readExtended }),
  float('sortable64', 8, 'double that sorts as bytes, as in dBase 7', { float: DOUBLE, read: floats.readSortable }),
  { name: 'calc', kind: 'calc', size: 0, gives: 'integer', meaning: 'computed from other fields', signed: true },
];

/** The name of a float type. */
export type FloatName = string;

const FLOAT_FORMATS = new Map(BASE_TYPES.map(({ name, float }) => [name, float]));

export function floatFormatOf(name: FloatName): FloatFormat {
  return FLOAT_FORMATS.get(name) ?? DOUBLE;
}

/** With natural alignment, a value of the type lies on a multiple of this. */
export function alignmentOf({ size, gives }: BaseType): number {
  return gives !== 'text' && typeof size === 'number' && [2, 4, 8, 16].includes(size) ? size : 1;
}

/** The other names by which people know the base types. */
export const ALIASES: Record<string, string[]> = {
  u8: ['byte', 'ubyte', 'uchar', 'unsigned char'],
  i8: ['sbyte', 'signed char'],
  u16: ['word', 'ushort', 'unsigned short', 'unsigned short int'],
  i16: ['short', 'short int', 'signed short'],
  u32: ['dword', 'uint', 'unsigned', 'unsigned int'],
  i32: ['int', 'signed', 'signed int'],
  u64: ['qword', 'ulonglong', 'unsigned long long', 'unsigned long long int'],
  i64: ['longlong', 'long long', 'long long int', 'signed long long'],
  f16: ['half', 'float16', 'f2'],
  bf16: ['bfloat16'],
  f32: ['float', 'single', 'float32', 'float32_t', 'f4'],
  f64: ['double', 'float64', 'float64_t', 'f8'],
  f80: ['float80', 'extended'],
  ulaw: ['mulaw'],
  bool: ['boolean', '_bool'],
  pad: ['padding'],
};

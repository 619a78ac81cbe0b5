/** A ready decoder for each type of the layout format. */
import type { Amount, FieldOptions } from '../layout/format';
import { parseType, typeText } from '../layout/types';
import { Decoder } from './decoder';

export type TextOptions = Pick<FieldOptions, 'encoding' | 'trim'>;

/** A binary number. It has the byte order of the struct that it is in, and is little-endian on its own. */
export class NumberDecoder<T extends number | bigint> extends Decoder<T> {
  constructor(private readonly type: string) {
    super({ type, options: {} });
  }

  get le(): NumberDecoder<T> {
    return new NumberDecoder(typeText({ ...parseType(this.type), endian: 'little' }));
  }

  get be(): NumberDecoder<T> {
    return new NumberDecoder(typeText({ ...parseType(this.type), endian: 'big' }));
  }

  /** Makes a bit-field of this integer type. */
  bits(width: number): Decoder<T> {
    return plain(typeText(parseType(`${this.type}:${width}`)));
  }
}

const small = (type: string): NumberDecoder<number> => new NumberDecoder(type);
const large = (type: string): NumberDecoder<bigint> => new NumberDecoder(type);

function plain<T>(type: string, options: FieldOptions = {}): Decoder<T> {
  return new Decoder({ type, options });
}

export const u8 = small('u8');
export const u16 = small('u16');
export const u24 = small('u24');
export const u32 = small('u32');
export const u40 = small('u40');
export const u48 = small('u48');
export const u56 = large('u56');
export const u64 = large('u64');
export const u128 = large('u128');
export const i8 = small('i8');
export const i16 = small('i16');
export const i24 = small('i24');
export const i32 = small('i32');
export const i40 = small('i40');
export const i48 = small('i48');
export const i56 = large('i56');
export const i64 = large('i64');
export const f16 = small('f16');
export const bf16 = small('bf16');
export const f32 = small('f32');
export const f64 = small('f64');
export const ibm32 = small('ibm32');
/** An x87 extended float, as the nearest double. */
export const f80 = small('f80');

/** `real48` and the next two floats have only the byte order of their own machines. */
export const real48 = plain<number>('real48');
export const mbf32 = plain<number>('mbf32');
export const vax32 = plain<number>('vax32');
/** `ulaw` and `alaw` read one byte of G.711, and give its 16-bit linear sample. */
export const ulaw = plain<number>('ulaw');
export const alaw = plain<number>('alaw');

export const bool = plain<boolean>('bool');
export const uuid = plain<string>('uuid');
export const guid = plain<string>('guid');
export const ipv4 = plain<string>('ipv4');
export const mac = plain<string>('mac');
export const uleb128 = plain<bigint>('uleb128');
export const sleb128 = plain<bigint>('sleb128');

export const char = (size: Amount, options?: TextOptions): Decoder<string> => plain(`char[${size}]`, options);
export const cstring = (options?: TextOptions): Decoder<string> => plain('cstring', options);
/** A length byte, and room for `size` bytes of text. */
export const pstring = (size: Amount, options?: TextOptions): Decoder<string> => plain(`pstring[${size}]`, options);
/** Reads `size` bytes, and gives a copy of them. */
export const bytes = (size: Amount): Decoder<Uint8Array> => plain(`bytes[${size}]`);
/** Skips `size` bytes. A struct gets no property for them. */
export const pad = (size: Amount): Decoder<undefined> => plain(`pad[${size}]`);

/** `packed` and the next four types give null for a field that is blank or takes no bytes. */
export const packed = (size: Amount): Decoder<bigint | null> => plain(`packed[${size}]`);
export const zoned = (size: Amount): Decoder<bigint | null> => plain(`zoned[${size}]`);
export const bcd = (size: Amount): Decoder<bigint | null> => plain(`bcd[${size}]`);
export const hex = (size: Amount): Decoder<bigint | null> => plain(`hex[${size}]`);
/** The format's `number[n]`, as text, so that no digit is lost. */
export const numeral = (size: Amount, options?: TextOptions): Decoder<string | null> =>
  plain(`number[${size}]`, options);

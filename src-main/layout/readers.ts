/** Readers for the types of base-types.ts that are neither plain integers nor floats. */
import { toInteger, type Integer } from './expression/arithmetic';
import type { Value } from './expression/evaluate';

const bytesAt = (view: DataView, at: number, size: number): number[] =>
  Array.from({ length: size }, (_, i) => view.getUint8(at + i));

const hexOf = (bytes: number[], separator = ''): string =>
  bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(separator);

/** Windows stores the first three parts little-endian. */
export function readGuid(view: DataView, at: number): string {
  const part = (from: number, size: number): number[] => bytesAt(view, at + from, size);
  const parts = [part(0, 4).reverse(), part(4, 2).reverse(), part(6, 2).reverse(), part(8, 2), part(10, 6)];
  return parts.map((bytes) => hexOf(bytes)).join('-');
}

export function readIpv4(view: DataView, at: number): string {
  return bytesAt(view, at, 4).join('.');
}

export function readMac(view: DataView, at: number): string {
  return hexOf(bytesAt(view, at, 6), ':');
}

export function readU128(view: DataView, at: number, little: boolean): Integer {
  const first = view.getBigUint64(at, little);
  const second = view.getBigUint64(at + 8, little);
  return toInteger(little ? (second << 64n) | first : (first << 64n) | second);
}

/** Gives a reader of integers of any size, in two's complement if they are signed. */
export function wideIntegerReader(signed: boolean) {
  return (view: DataView, at: number, little: boolean, size: number): Value => {
    let value = 0n;
    for (let i = 0; i < size; i++) value = (value << 8n) | BigInt(view.getUint8(little ? at + size - 1 - i : at + i));
    return size === 0 ? null : toInteger(signed ? BigInt.asIntN(8 * size, value) : value);
  };
}

/** What a cell shows for bytes that are no valid number. */
const invalid = (view: DataView, at: number, size: number): string => `invalid(${hexOf(bytesAt(view, at, size))})`;

/** Puts digits after those of a value. `base` is what they multiply it by, at most 100. */
function append(value: Integer, base: number, digits: number): Integer {
  return typeof value === 'number' && value < 2 ** 46
    ? value * base + digits
    : BigInt(value) * BigInt(base) + BigInt(digits);
}

const finished = (value: Integer): Integer => (typeof value === 'bigint' ? toInteger(value) : value);

/** Two decimal digits a byte, with no sign. */
export function readBcd(view: DataView, at: number, little: boolean, size: number): Value {
  let value: Integer = 0;
  for (let i = 0; i < size; i++) {
    const byte = view.getUint8(little ? at + size - 1 - i : at + i);
    if (byte >> 4 > 9 || (byte & 15) > 9) return invalid(view, at, size);
    value = append(value, 100, (byte >> 4) * 10 + (byte & 15));
  }
  return size === 0 ? null : finished(value);
}

/** A signed digit as a character: EBCDIC's for +0 to +9 and for -0 to -9, and then `p` to `y`, which ASCII has for those. */
export const SIGNED_DIGITS = '{ABCDEFGHI}JKLMNOPQRpqrstuvwxy';

/** The characters of the EBCDIC bytes that a number can have. A digit's high half is its sign: F, C, A and E are plus. */
const EBCDIC_NUMERALS = Array.from({ length: 256 }, (_, byte) => {
  const digit = byte & 15;
  if (byte < 0xa0 || digit > 9) return { 0x40: ' ', 0x4e: '+', 0x60: '-' }[byte] ?? '?';
  return byte >= 0xf0 ? String(digit) : SIGNED_DIGITS[byte >> 4 === 0xb || byte >> 4 === 0xd ? 10 + digit : digit];
});

const SIGNED_NUMERAL = /^ *([-+]|[{}A-Rp-y](?=\d))? *(\d*)([-+ {}A-Rp-y])?$/;

/** Digits in EBCDIC or ASCII. The sign may come first or last, by itself or folded into a digit. All blanks is empty. */
export function readSignedDigits(view: DataView, at: number, _little: boolean, size: number): Value {
  const bytes = bytesAt(view, at, size);
  const isEbcdic = bytes.some((byte) => byte >= 0x80 || byte === 0x40);
  const text = isEbcdic ? bytes.map((byte) => EBCDIC_NUMERALS[byte]).join('') : String.fromCharCode(...bytes);
  if (/^ *$/.test(text)) return null;
  const [, first, middle, last] = SIGNED_NUMERAL.exec(text) ?? [];
  const sign = first ?? last ?? '+';
  const folded = SIGNED_DIGITS.indexOf(sign);
  const digits = folded < 0 ? middle : first ? `${folded % 10}${middle}` : `${middle}${folded % 10}`;
  if (!digits || (first && last)) return invalid(view, at, size);
  return toInteger(sign === '-' || folded >= 10 ? -BigInt(digits) : BigInt(digits));
}

/** ASCII hex digits in either case, which spaces or NULs may pad. With no digits there is no value. */
export function readHexDigits(view: DataView, at: number, _little: boolean, size: number): Value {
  const isBlank = (place: number): boolean => (view.getUint8(place) | 0x20) === 0x20;
  let from = at;
  let to = at + size;
  while (from < to && isBlank(from)) from++;
  while (from < to && isBlank(to - 1)) to--;
  let value: Integer = 0;
  for (let place = from; place < to; place++) {
    const code = view.getUint8(place);
    const letter = (code | 0x20) - 0x61;
    const digit = code >= 0x30 && code <= 0x39 ? code - 0x30 : letter >= 0 && letter < 6 ? 10 + letter : -1;
    if (digit < 0) return invalid(view, at, size);
    value = append(value, 16, digit);
  }
  return from === to ? null : finished(value);
}

/** The µ-law of ITU-T G.711, as a 16-bit sample. The inverted byte has a sign, a 3-bit segment and a 4-bit step. */
export function readMuLaw(view: DataView, at: number): number {
  const code = ~view.getUint8(at);
  const size = ((((code & 15) << 3) + 0x84) << ((code >> 4) & 7)) - 0x84;
  return code & 0x80 ? 0 - size : size;
}

/** The A-law of ITU-T G.711, as a 16-bit sample. Every other bit is inverted, and a set sign bit means positive. */
export function readALaw(view: DataView, at: number): number {
  const code = view.getUint8(at) ^ 0x55;
  const segment = (code >> 4) & 7;
  const step = ((code & 15) << 4) + 8;
  const size = segment === 0 ? step : (step + 0x100) << (segment - 1);
  return code & 0x80 ? size : -size;
}

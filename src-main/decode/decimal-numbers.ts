/** Numbers stored as decimal digits. Bytes that are no such number give a text that says so, never a guess. */
import { toInteger, type Integer } from '../layout/expression/arithmetic';
import { SIGNED_DIGITS } from '../layout/readers';
import { hexText } from './text';

const invalid = (bytes: Uint8Array, from: number, to: number): string => `invalid(${hexText(bytes, from, to)})`;

function append(value: Integer, digit: number): Integer {
  return typeof value === 'number' && value < 1e14 ? value * 10 + digit : BigInt(value) * 10n + BigInt(digit);
}

function signed(value: Integer, isNegative: boolean): Integer {
  if (typeof value === 'bigint') return toInteger(isNegative ? -value : value);
  return isNegative ? 0 - value : value;
}

const isMinus = (nibble: number): boolean => nibble === 0xd || nibble === 0xb;

/** COMP-3: two digits a byte, and the sign in the last half byte. */
export function readPacked(bytes: Uint8Array, from: number, to: number): Integer | string | null {
  if (from === to) return null;
  let value: Integer = 0;
  for (let half = from * 2; half < to * 2 - 1; half++) {
    const digit = half & 1 ? bytes[half >> 1] & 15 : bytes[half >> 1] >> 4;
    if (digit > 9) return invalid(bytes, from, to);
    value = append(value, digit);
  }
  const sign = bytes[to - 1] & 15;
  return sign > 9 ? signed(value, isMinus(sign)) : invalid(bytes, from, to);
}

/** One digit a byte, in EBCDIC or ASCII, with the sign folded into the last. All blanks is empty. */
export function readZoned(bytes: Uint8Array, from: number, to: number): Integer | string | null {
  let at = from;
  while (at < to && (bytes[at] === 0x40 || bytes[at] === 0x20)) at++;
  if (at === to) return null;
  const last = bytes[to - 1];
  const zone = last >= 0xa0 ? 0xf : 0x3;
  let value: Integer = 0;
  for (; at < to - 1; at++) {
    if (bytes[at] >> 4 !== zone || (bytes[at] & 15) > 9) return invalid(bytes, from, to);
    value = append(value, bytes[at] & 15);
  }
  if ((zone === 0xf || last >> 4 === zone) && (last & 15) <= 9) {
    return signed(append(value, last & 15), isMinus(last >> 4));
  }
  const code = SIGNED_DIGITS.indexOf(String.fromCharCode(last));
  return code < 0 ? invalid(bytes, from, to) : signed(append(value, code % 10), code >= 10);
}

const NUMERAL = /^([+-]?) *(\d+(?:\.\d*)?|\.\d+)(?:[ed]([+-]?\d+))?$/i;

/** A number's text with all its digits, less blanks, a plus sign and leading zeros. Other text stays as it is. */
export function tidyNumeral(text: string): string | null {
  const trimmed = text.trim();
  const [, sign, digits, exponent] = NUMERAL.exec(trimmed) ?? [];
  if (digits === undefined) return trimmed || null;
  const tidy = `0${digits}`.replace(/^0+(?=\d)|\.$/g, '');
  return `${sign === '-' ? sign : ''}${tidy}${exponent === undefined ? '' : `e${exponent}`}`;
}

const EDITED = /^([+-]?)[ *]*\p{Sc}?[ *]*([+-]?)(\d{1,3}(?:,\d{3})+|\d*)(\.\d*)?(?:([{}A-Rp-y])| *([+-]|CR|DB))?$/u;

/** Does what `tidyNumeral` does, for a number that COBOL has edited for print: `$**1,234.50CR` is `-1234.50`. */
export function tidyEdited(text: string): string | null {
  const [, outer, inner, whole, fraction = '', folded, last] = EDITED.exec(text.trim()) ?? [];
  const signs = [outer, inner, folded, last].filter(Boolean);
  const code = folded === undefined ? -1 : SIGNED_DIGITS.indexOf(folded);
  const digits = `${whole?.replaceAll(',', '') ?? ''}${fraction}`;
  if (signs.length > 1 || !/\d/.test(digits)) return tidyNumeral(text);
  const isNegative = code >= 10 || /^(-|CR|DB)$/.test(signs[0] ?? '');
  return tidyNumeral(`${isNegative ? '-' : ''}${digits}${code < 0 ? '' : code % 10}`);
}

/** The value of a tidy numeral: exact if it is whole, and the nearest double if not. Null for other text. */
export function numeralValue(text: string): Integer | null {
  if (/^-?\d+$/.test(text)) return text.length < 16 ? Number(text) + 0 : toInteger(BigInt(text));
  return NUMERAL.test(text) ? Number(text) : null;
}

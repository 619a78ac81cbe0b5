/** Bytes to text. A byte that is invalid in the encoding becomes `\xNN`, so that nothing is dropped. */
import iconv from 'iconv-lite';
import { ebcdicCharacters } from '../layout/ebcdic';
import { codeUnitBytes, MULTIBYTE_ENCODINGS } from '../layout/encodings';
import type { Trim } from '../layout/format';

export type TextReader = (bytes: Uint8Array, from: number, to: number) => string;

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const ESCAPES = HEX.map((hex) => `\\x${hex.toUpperCase()}`);
const REPLACEMENT = '\ufffd';

/** Node's `Buffer` is the quickest way to long texts, but a browser has none. */
const NodeBuffer: typeof Buffer | undefined = globalThis.Buffer;

const bufferOf = (bytes: Uint8Array, from: number, to: number): Buffer | undefined =>
  NodeBuffer?.from(bytes.buffer, bytes.byteOffset + from, to - from);

export function hexText(bytes: Uint8Array, from: number, to: number): string {
  return bufferOf(bytes, from, to)?.toString('hex') ?? lookUp(HEX, bytes, from, to);
}

export function uuidText(bytes: Uint8Array, from: number, to: number): string {
  return hexText(bytes, from, to).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The position of the first code unit that is all zeros, or -1. */
export function findNul(bytes: Uint8Array, from: number, to: number, unit: number): number {
  for (let at = from; at + unit <= to; at += unit) {
    if (bytes[at] !== 0) continue;
    if (unit === 1 || (bytes[at + 1] === 0 && (unit === 2 || (bytes[at + 2] | bytes[at + 3]) === 0))) return at;
  }
  return -1;
}

/** The bytes of text in a Pascal string of `size` bytes. A length byte that says more than there is room for means all. */
export function pascalLength(bytes: Uint8Array, at: number, size: number): number {
  return Math.max(0, Math.min(bytes[at], size - 1));
}

const CONTROLS = /\p{Cc}/gu;

/** Reads up to the first NUL, unless `trim` makes a space of it. */
export function textReader(encoding: string, trim: Trim): TextReader {
  const decode = decoderOf(encoding);
  if (trim === 'controls') return (bytes, from, to) => trimSpaces(decode(bytes, from, to).replace(CONTROLS, ' '), trim);
  const unit = codeUnitBytes(encoding);
  return (bytes, from, to) => {
    const nul = findNul(bytes, from, to, unit);
    return trimSpaces(decode(bytes, from, nul < 0 ? to : nul), trim);
  };
}

export function trimSpaces(text: string, trim: Trim): string {
  if (!trim) return text;
  let from = 0;
  let to = text.length;
  while (trim !== 'end' && text[from] === ' ') from++;
  while (to > from && text[to - 1] === ' ') to--;
  return text.slice(from, to);
}

const tables = new Map<string, string[]>();

/** The text of each of the 256 bytes, if the encoding takes one byte a character. */
export function singleByteTable(encoding: string): string[] | null {
  if (encoding.startsWith('utf-') || MULTIBYTE_ENCODINGS.includes(encoding)) return null;
  const character = (byte: number): string => iconv.decode(Uint8Array.of(byte), encoding);
  const table =
    tables.get(encoding) ??
    ebcdicCharacters(encoding) ??
    ESCAPES.map((escape, byte) => character(byte).replace(REPLACEMENT, escape));
  tables.set(encoding, table);
  return table;
}

/** The table of `singleByteTable`, with a space for each control character. */
export function tableWithoutControls(encoding: string): string[] | null {
  const key = `${encoding} without controls`;
  const table = tables.get(key) ?? singleByteTable(encoding)?.map((text) => text.replace(CONTROLS, ' '));
  if (table) tables.set(key, table);
  return table ?? null;
}

function decoderOf(encoding: string): TextReader {
  const table = singleByteTable(encoding);
  if (table) return (bytes, from, to) => lookUp(table, bytes, from, to);
  const unit = codeUnitBytes(encoding);
  if (unit > 1) return (bytes, from, to) => decodeWide(bytes, from, to, unit, encoding.endsWith('le'));
  if (encoding === 'utf-8') return decodeUtf8;
  return (bytes, from, to) => decodeMultibyte(bytes, from, to, encoding);
}

function lookUp(table: string[], bytes: Uint8Array, from: number, to: number): string {
  let text = '';
  for (let at = from; at < to; at++) text += table[bytes[at]];
  return text;
}

function decodeUtf8(bytes: Uint8Array, from: number, to: number): string {
  let text = '';
  let at = from;
  // For a short name or code, this is several times quicker than a call into Node.
  if (to - from <= 12) while (at < to && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
  while (at < to) {
    const start = at;
    for (let length; at < to && (length = utf8Length(bytes, at, to)) > 0;) at += length;
    if (at > start) text += bufferOf(bytes, start, at)?.toString('utf8') ?? wellFormedUtf8(bytes, start, at);
    if (at < to) text += ESCAPES[bytes[at++]];
  }
  return text;
}

function wellFormedUtf8(bytes: Uint8Array, from: number, to: number): string {
  let text = '';
  for (let at = from; at < to;) {
    const length = utf8Length(bytes, at, to);
    let code = length === 1 ? bytes[at] : bytes[at] & (0x7f >> length);
    for (let i = 1; i < length; i++) code = (code << 6) | (bytes[at + i] & 0x3f);
    text += String.fromCodePoint(code);
    at += length;
  }
  return text;
}

/** The length of the well-formed sequence at `at`, by table 3-7 of the Unicode Standard, or 0. */
function utf8Length(bytes: Uint8Array, at: number, to: number): number {
  const first = bytes[at];
  if (first < 0x80) return 1;
  const length = first < 0xc2 ? 0 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : first < 0xf5 ? 4 : 0;
  if (length === 0 || at + length > to) return 0;
  const lowest = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
  const highest = first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < lowest || bytes[at + 1] > highest) return 0;
  for (let i = 2; i < length; i++) if (bytes[at + i] >> 6 !== 2) return 0;
  return length;
}

function decodeWide(bytes: Uint8Array, from: number, to: number, unit: number, little: boolean): string {
  const unitAt = (at: number): number => {
    if (at + unit > to) return Infinity;
    let code = 0;
    for (let i = 0; i < unit; i++) code = code * 256 + bytes[little ? at + unit - 1 - i : at + i];
    return code;
  };
  let text = '';
  for (let at = from; at < to; at += unit) {
    const code = unitAt(at);
    if (code < 0xd800 || (code > 0xdfff && code <= 0x10ffff)) {
      text += String.fromCodePoint(code);
    } else if (unit === 2 && code < 0xdc00 && unitAt(at + 2) >> 10 === 0xdc00 >> 10) {
      text += String.fromCharCode(code, unitAt((at += 2)));
    } else {
      text += lookUp(ESCAPES, bytes, at, Math.min(to, at + unit));
    }
  }
  return text;
}

function decodeMultibyte(bytes: Uint8Array, from: number, to: number, encoding: string): string {
  const decode = (start: number, end: number): string | null => {
    const text = iconv.decode(bytes.subarray(start, end), encoding, { stripBOM: false });
    return text.includes(REPLACEMENT) ? null : text;
  };
  const whole = decode(from, to);
  if (whole !== null) return whole;
  let text = '';
  for (let at = from; at < to;) {
    let length: number = 0;
    let character: string | null = null;
    while (character === null && length < Math.min(4, to - at)) character = decode(at, at + ++length);
    text += character ?? ESCAPES[bytes[at]];
    at += character === null ? 1 : length;
  }
  return text;
}

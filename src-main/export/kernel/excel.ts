// What a spreadsheet makes of a cell's text.

import { cellEnd, cellStart, count } from './cells';
import { MINUS, POINT, ZERO } from './digits';

const PLUS: u8 = 0x2b;
const COMMA: u8 = 0x2c;
const QUOTE: u8 = 0x22;

/** The digits of a plain number from its first to its last that is not 0, or -1 if the text is no plain number. */
function significantDigits(at: usize, end: usize, decimalSign: u8): i32 {
  if (at < end && isSign(load<u8>(at))) at++;
  let digits = 0;
  let first = 0;
  let last = -1;
  let point = false;
  for (; at < end; at++) {
    const byte = load<u8>(at);
    if (byte == decimalSign && !point) {
      point = true;
      continue;
    }
    if (!isDigit(byte)) break;
    if (byte != ZERO) {
      if (last < 0) first = digits;
      last = digits;
    }
    digits++;
  }
  if (at < end) {
    if ((load<u8>(at++) | 0x20) != 0x65) return -1;
    if (at < end && isSign(load<u8>(at))) at++;
    if (at == end) return -1;
    for (; at < end; at++) if (!isDigit(load<u8>(at))) return -1;
  }
  return digits == 0 ? -1 : last - first + 1;
}

function isSign(byte: u8): bool {
  return byte == MINUS || byte == PLUS;
}

function isDigit(byte: u8): bool {
  return <u32>byte - ZERO < 10;
}

/** Whether a text that starts with this byte can be a formula: tab, CR, +, -, = or @. */
export function mayBeFormula(first: u32): bool {
  return <bool>((<u32>(first - 1 < 64)) & (<u32>((<u64>0x9000140000001100) >> (first - 1))));
}

export function isFormula(start: usize, end: usize): bool {
  const first = load<u8>(start);
  return mayBeFormula(first) && start < end && (!isSign(first) || significantDigits(start, end, POINT) < 0);
}

export function hasNumberLongerThan(digits: i32, decimalComma: bool): bool {
  for (let row: usize = 0; row < count; row++) {
    const start = cellStart(row);
    const end = cellEnd(row);
    if (end - start <= <usize>digits) continue;
    const quotes = <usize>(load<u8>(start) == QUOTE);
    if (significantDigits(start + quotes, end - quotes, decimalComma ? COMMA : POINT) > digits) return true;
  }
  return false;
}

export function hasTextLongerThan(characters: usize): bool {
  for (let row: usize = 0; row < count; row++) {
    const end = cellEnd(row);
    if (end - cellStart(row) <= characters) continue;
    let found: usize = 0;
    for (let at = cellStart(row); at < end; at++) found += <usize>((load<u8>(at) & 0xc0) != 0x80);
    if (found > characters) return true;
  }
  return false;
}

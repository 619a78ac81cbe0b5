/** The PICTURE clause, which gives an item's class and size one symbol a character. */
import { quoted } from '../../messages/wording';
import { checkLimit } from './limits';

export interface Picture {
  /**
   * A `number` has only digits, and `digits` may also have a sign and blanks for zeros. An `edited` number is made for
   * print, with a point, commas or a currency sign. `national` text takes two bytes a character, as `double-byte` does.
   */
  kind: 'text' | 'national' | 'double-byte' | 'number' | 'digits' | 'edited';
  /** The characters that it takes when it is stored as text. For a `number`, these are its digits. */
  length: number;
  isSigned: boolean;
  /** The stored digits are multiplied by ten to this power. */
  exponent: number;
  /** Whether the picture has only the symbol X. */
  isAllX: boolean;
}

const SYMBOL = /(CR|DB|[-+*$£€¥.,/09ABEGNPSVXZ])(?:\(0*(\d{1,9})\))?/y;

export function readPicture(written: string, fail: (message: string) => never): Picture {
  checkLimit('picture', written.length, fail);
  const text = written.toUpperCase();
  const runs: { symbol: string; count: number }[] = [];
  for (SYMBOL.lastIndex = 0; SYMBOL.lastIndex < text.length;) {
    const rest = text.slice(SYMBOL.lastIndex);
    const [, symbol, count = '1'] = SYMBOL.exec(text) ?? fail(`${quoted(rest)} is not understood in a PICTURE.`);
    if (Number(count) === 0) fail('A symbol of a PICTURE cannot be repeated 0 times.');
    runs.push({ symbol, count: Number(count) });
  }
  const countOf = (symbols: RegExp, among = runs): number =>
    among.reduce((sum, { symbol, count }) => sum + (symbols.test(symbol) ? count * symbol.length : 0), 0);
  const shape = runs.map(({ symbol }) => symbol).join('');
  const length = countOf(/[^SVP]/);
  const picture = { length, isSigned: shape.includes('S'), exponent: 0, isAllX: /^X+$/.test(shape) };
  const isMisplaced = countOf(/S/) > (shape.startsWith('S') ? 1 : 0) || countOf(/V/) > 1;
  if (length === 0 || isMisplaced) fail(`${quoted(written)} is no valid PICTURE.`);

  if (runs.some(({ symbol }) => /^[AXNG]$/.test(symbol))) {
    if (/^[AX9B0/]+$/.test(shape)) return { ...picture, kind: 'text' };
    if (/^[NB0/]+$/.test(shape)) return { ...picture, kind: 'national' };
    return /^[GB]+$/.test(shape)
      ? { ...picture, kind: 'double-byte' }
      : fail(`${quoted(written)} mixes text and number.`);
  }

  // P stands for a digit that is not stored, at one end, and the point lies beyond it.
  const places = shape.replace(/CR|DB|[^9Z*PV]/g, '');
  const scaling = countOf(/P/);
  const pointAt = runs.findIndex(({ symbol }) => symbol === 'V');
  // A sign or a currency symbol that floats stands for digits too, all but its first.
  const isFloating = (symbol: string): boolean => /[-+$]/.test(symbol) && countOf(RegExp(`[${symbol}]`)) > 1;
  const digitsAfter = (at: number): number =>
    runs
      .slice(at + 1)
      .reduce((sum, run) => sum + (/[9Z*]/.test(run.symbol) || isFloating(run.symbol) ? run.count : 0), 0);
  if (scaling === 0) picture.exponent = pointAt < 0 ? 0 : 0 - digitsAfter(pointAt);
  else if (/^V?P+[9Z*]+$/.test(places)) picture.exponent = -scaling - digitsAfter(-1);
  else if (/^[9Z*]+P+V?$/.test(places)) picture.exponent = scaling;
  else fail(`In ${quoted(written)}, P is not at one end of the digits.`);
  checkLimit('digits', Math.abs(picture.exponent), fail);

  if (/^[S9VP]+$/.test(shape)) {
    checkLimit('digits', length, fail);
    return { ...picture, kind: 'number' };
  }
  // Dates such as 99/99/99, and numbers with a decimal comma, are best shown as they are written.
  const commaAt = runs.findLastIndex(({ symbol }) => symbol === ',');
  const hasDecimalComma = commaAt >= 0 && (/\..*,/.test(shape) || (!/[.V]/.test(shape) && digitsAfter(commaAt) !== 3));
  const hasInsertions = /[B0/]/.test(shape.replace(/B*(CR|DB|[-+])?$/, ''));
  if (hasDecimalComma || hasInsertions || countOf(/\./) > 1 || length > 64)
    return { ...picture, kind: 'text', exponent: 0 };
  return { ...picture, kind: /^[-+9ZVP]+$/.test(shape) ? 'digits' : 'edited' };
}

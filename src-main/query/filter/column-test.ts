/** What it means to compare a column with a literal, for each way of showing a column. */
import { namesOf, type Column } from '../../layout/column';
import type { Comparison } from '../../layout/expression/parse';
import { stringLiteral } from '../../layout/expression/tokens';
import { nearest, oneOf, quoted } from '../../messages/wording';
import { exactOf, type Exact } from '../exact';
import { numbersOf, storedNumbersOf, type Numbers } from '../shown';
import { parseFlags, parseNumber, parseTime } from './literals';
import { numberTest } from './number-tests';
import { cellTest, textTest } from './text-tests';
import { joined, type Test } from './truth';

/** Why a literal does not suit a column. */
export interface Mismatch {
  message: string;
  choices?: string[];
}

/** `typed` is how a number was written. */
export type Literal = string | { value: Exact; typed: string };

export function columnTest(column: Column, operator: Comparison, literal: Literal): Test | Mismatch {
  const numbers = numbersOf(column);
  if (typeof literal === 'string') {
    return numbers ? wordTest(numbers, operator, literal) : spelledTest(column, operator, literal);
  }
  if (numbers) return valueTest(numbers, operator, literal.value);
  const choice = stringLiteral(literal.typed);
  return { message: `${quoted(column.name)} is compared as text, so write ${choice}, in quotes.`, choices: [choice] };
}

/** Bytes are looked for whole, and a flag's name means that flag, though it be a part of another's. */
export function containsTest(column: Column, part: string): Test | Mismatch {
  const { kind } = column.show;
  if (kind === 'flags' && namesOf(column).includes(part)) {
    return cellTest(column, (cell) => `|${cell}|`.includes(`|${part}|`));
  }
  if (kind !== 'bytes') return cellTest(column, (cell) => cell.includes(part));
  const digits = hexDigits(part);
  if (digits === null) return notBytes(column);
  return cellTest(column, (cell) => {
    let at = cell.indexOf(digits);
    while (at % 2 === 1) at = cell.indexOf(digits, at + 1);
    return at >= 0;
  });
}

export function unknownName(column: Column, name: string): Mismatch {
  const names = namesOf(column);
  const guess = nearest(name, names);
  const few = names.length > 0 && names.length <= 8 ? names : [];
  const hint = guess ? ` Did you mean ${quoted(guess)}?` : few.length > 0 ? ` Use ${oneOf(few.map(quoted))}.` : '';
  const message = `${quoted(column.name)} has no ${column.show.kind === 'flags' ? 'flag' : 'value'} named ${quoted(name)}.`;
  return { message: message + hint, choices: (guess ? [guess] : few).map(stringLiteral) };
}

/** Bytes are written in hex, in either case, with or without spaces and `0x`. Null for other text. */
export function hexDigits(text: string): string | null {
  const groups = text.toLowerCase().split(/\b0x|\\x|[\s,:-]/);
  // In "1 2" each digit is meant as a byte, and 0x12 would be a wrong guess.
  return groups.every((group) => group.length % 2 === 0 && /^[\da-f]*$/.test(group)) ? groups.join('') : null;
}

function notBytes({ name }: Column): Mismatch {
  return { message: `${quoted(name)} holds bytes. Write two hex digits for each, as in "00ff".` };
}

const isEquality = (operator: Comparison): boolean => operator === '==' || operator === '!=';

function spelledTest(column: Column, operator: Comparison, text: string): Test | Mismatch {
  const { kind } = column.show;
  if (kind !== 'bytes' && kind !== 'uuid') return textTest(column, operator, text);
  const digits = hexDigits(text.replace(/^\{(.*)\}$/, '$1'));
  if (kind === 'bytes') return digits === null ? notBytes(column) : textTest(column, operator, digits);
  if (digits?.length !== 32) return { message: `${quoted(column.name)} holds UUIDs, which have 32 hex digits.` };
  return textTest(column, operator, digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
}

/** A number beside a time is the stored number. */
function valueTest(numbers: Numbers, operator: Comparison, value: Exact): Test {
  const { column, isTime } = numbers;
  if (isTime) return numberTest(storedNumbersOf(column), operator, value);
  return numberTest(numbers, operator, isEquality(operator) ? sameBits(column, value) : value);
}

/** Where a signed column shows its bits, -1 and 0xFF are one value. */
function sameBits({ show, integer }: Column, value: Exact): Exact {
  if (!integer?.signed || typeof value === 'number' || value.places > 0) return value;
  const asSigned = BigInt.asIntN(integer.bits, value.units);
  const asUnsigned = BigInt.asUintN(integer.bits, value.units);
  if (value.units !== asSigned && value.units !== asUnsigned) return value;
  if (show.kind === 'radix' || show.kind === 'flags') return exactOf(asUnsigned);
  return show.kind === 'enum' && show.otherwise.kind === 'radix' ? exactOf(asSigned) : value;
}

/** Text beside a numeric column: a name, a time, or a number as its cell shows it. */
function wordTest(numbers: Numbers, operator: Comparison, text: string): Test | Mismatch {
  const { column, scale, isTime } = numbers;
  const { show } = column;
  const named = show.kind === 'enum' ? [...show.names].filter(([, name]) => name === text) : [];
  if (named.length > 1 && !isEquality(operator)) {
    return { message: `${quoted(text)} names several values of ${quoted(column.name)}. Compare with a number.` };
  }
  if (named.length > 0) {
    const tests = named.map(([value]) => numberTest(numbers, operator, exactOf(value)));
    return joinAll(operator === '==' ? '||' : '&&', tests);
  }
  const flags = show.kind === 'flags' ? parseFlags(show, text) : text;
  const truth = show.kind === 'bool' || column.raw.show.kind === 'bool' ? ['false', 'true'].indexOf(text) : -1;
  const time = isTime ? parseTime(text) : null;
  if (time) return numberTest(numbers, operator, time);
  if (typeof flags === 'bigint') return valueTest(numbers, operator, exactOf(flags));
  if (truth >= 0) return valueTest(numbers, operator, exactOf(truth));

  // Bytes that are no number show as a text, which can be asked for too.
  const isStray =
    scale.kind === 'numeral' && namesOf(column).length === 0
      ? Number.isNaN(exactOf(text))
      : column.storage === 'boxed' && /^invalid\([\da-f]*\)$/.test(text);
  if (isStray && isEquality(operator)) return textTest(column, operator, text);
  // A year alone must not pass for a count of seconds.
  const number = isTime && /^\d{4}$/.test(text.trim()) ? null : parseNumber(text.trim());
  if (number !== null) return valueTest(numbers, operator, number);

  if (show.kind === 'enum' || show.kind === 'flags') return unknownName(column, flags);
  if (isTime) return { message: `${quoted(text)} is not a time. Write it as "2024-03-01" or "2024-03-01 14:30:00.5".` };
  const isCharacter = text.length === 1 && (show.kind === 'integer' || show.kind === 'radix');
  if (isCharacter) return valueTest(numbers, operator, exactOf(text.charCodeAt(0)));
  return { message: `${quoted(column.name)} holds numbers, and ${quoted(text)} is not one.` };
}

/** Joins tests as a balanced tree, since thousands of values may share a name. */
function joinAll(operator: '&&' | '||', tests: Test[]): Test {
  const half = tests.length >> 1;
  if (half === 0) return tests[0];
  return joined(operator, joinAll(operator, tests.slice(0, half)), joinAll(operator, tests.slice(half)));
}

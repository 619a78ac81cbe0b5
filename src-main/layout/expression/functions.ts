/** The functions of the expression language. The evaluator, messages and completion all go by this table. */
import { didYouMean, oneOf, quoted } from '../../messages/wording';
import type { Value, ValueType } from './evaluate';

/** Whether an expression is written in a layout or in a filter. */
export type Dialect = 'layout' | 'filter';

export interface ExpressionFunction {
  name: string;
  /** What completion shows beside the name. */
  parameters: string;
  /** The dialect that has this function, if only one does. */
  only?: Dialect;
  /** This is set for a function of its arguments' values alone. Any other gets its meaning from `Bindings.special`. */
  pure?: {
    /** Ends the sentence "NAME takes ...", for a call with the wrong arguments. */
    takes: string;
    /** The type of the result, or null if the function cannot take such arguments. */
    typeOf(args: ValueType[]): ValueType | null;
    /** Computes the result. It is called only when every argument has a value. */
    apply(args: NonNullable<Value>[]): Value;
  };
}

const FUNCTIONS: ExpressionFunction[] = [
  {
    name: 'contains',
    parameters: 'text, part',
    pure: {
      takes: 'two texts, as in contains(name, "part")',
      typeOf: (args) => (args.length === 2 && args.every((type) => type === 'text') ? 'integer' : null),
      apply: ([text, part]) => Number(String(text).includes(String(part))),
    },
  },
  {
    name: 'abs',
    parameters: 'number',
    pure: {
      takes: 'one number',
      typeOf: (args) => (args.length === 1 && args[0] !== 'text' ? args[0] : null),
      apply: ([value]) => (Number(value) < 0 ? -value : value),
    },
  },
  {
    name: 'round',
    parameters: 'number, and perhaps decimal places',
    pure: {
      takes: 'a number and perhaps a count of decimal places, as in round(x, 3)',
      typeOf: ([type, places = 'integer', ...rest]) =>
        type && type !== 'text' && places === 'integer' && rest.length === 0 ? type : null,
      apply: ([value, places = 0]) => rounded(value, Number(places)),
    },
  },
  {
    name: 'date',
    parameters: 'y, m, d[, h, min, s]',
    pure: {
      takes: 'three or six numbers, as in date(2024, 3, 11) or date(2024, 3, 11, 15, 46, 10)',
      typeOf: (args) => ([3, 6].includes(args.length) && !args.includes('text') ? (args[5] ?? 'integer') : null),
      apply: (args) => unixSeconds(args.map(Number)),
    },
  },
  { name: 'previous', parameters: 'value, and perhaps its stand-in before the first' },
  { name: 'crc', parameters: 'name, from, to', only: 'layout' },
  { name: 'sum', parameters: 'from, to', only: 'layout' },
  { name: 'xor', parameters: 'from, to', only: 'layout' },
  { name: 'fletcher', parameters: 'from, to', only: 'layout' },
  { name: 'empty', parameters: 'value', only: 'filter' },
  { name: 'isnan', parameters: 'number', only: 'filter' },
];

export function functionsOf(dialect: Dialect): ExpressionFunction[] {
  return FUNCTIONS.filter(({ only = dialect }) => only === dialect);
}

export function findFunction(name: string, dialect: Dialect): ExpressionFunction | undefined {
  return functionsOf(dialect).find((known) => known.name === name);
}

/** The message for a call to a function that the dialect does not have. */
export function unknownFunction(name: string, dialect: Dialect): string {
  const elsewhere = FUNCTIONS.find((known) => known.name === name)?.only;
  if (elsewhere && elsewhere !== dialect) return `The function ${quoted(name)} works only in a ${elsewhere}.`;
  const names = functionsOf(dialect).map((known) => known.name);
  return `There is no function ${quoted(name)}.${didYouMean(name, names) || ` Use ${oneOf(names)}.`}`;
}

/** The Gregorian calendar repeats after 400 years, which have this many seconds. */
const CYCLE_SECONDS = 146_097 * 86_400;
/** The seconds of any year up to this one are exact in a double. */
const LAST_YEAR = 100_000_000;

const isWithin = (value: number, least: number, most: number): boolean =>
  Number.isInteger(value) && value >= least && value <= most;

/** Gives the nearest number with that many decimal places, from 0 to 100. A tie goes away from zero. */
function rounded(value: NonNullable<Value>, places: number): Value {
  if (!isWithin(places, 0, 100)) return null;
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toFixed(places)) + 0 : value;
}

/** Reads the parts as UTC, and gives null for a time that does not exist. Only the second may have a fraction. */
function unixSeconds([year, month, day, hour = 0, minute = 0, second = 0]: number[]): number | null {
  if (!isWithin(year, -LAST_YEAR, LAST_YEAR) || !isWithin(month, 1, 12) || !isWithin(day, 1, 31)) return null;
  if (!isWithin(hour, 0, 23) || !isWithin(minute, 0, 59) || !isWithin(Math.floor(second), 0, 59)) return null;
  // Date.UTC takes the years 0 to 99 for 1900 to 1999, so it is given the like year from 2000 on.
  const cycles = Math.floor((year - 2000) / 400);
  const likeYear = year - cycles * 400;
  const milliseconds = Date.UTC(likeYear, month - 1, day, hour, minute);
  if (day > 28 && milliseconds >= Date.UTC(likeYear, month)) return null;
  return milliseconds / 1000 + cycles * CYCLE_SECONDS + second;
}

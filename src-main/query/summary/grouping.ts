/** What a summary is asked to be, and the keys and accumulators that make it. */
import type { Table } from '../../decode/table';
import type { Column } from '../../layout/column';
import { BytegridError } from '../../messages/errors';
import { unquotedName } from '../../layout/expression/tokens';
import { didYouMean, oneOf, quoted } from '../../messages/wording';
import { numbersOf, type Numbers } from '../shown';
import type { Accumulator } from './accumulator';
import { columnOf } from './columns';
import { Deviation } from './deviation';
import { valueKey, type Key } from './keys';
import { End, Extreme } from './picks';
import { StepKey } from './step-key';
import { Count, Mean, Sum } from './sums';

/** It is plain data, and names columns as users do. */
export interface Grouping {
  /** The keys to group by. With none, all rows make one group. */
  keys: string[];
  /** The step that the first key is rounded down to a multiple of, such as `0.5` or `10ms`. */
  every: string | null;
  /** Each is written as `count` or `mean(x)`, which is also its column's name. */
  aggregates: string[];
  /** Whether it is the stored numbers that are grouped and added. */
  raw?: boolean;
  /** The filter that the rows have passed, which the way back to them needs. */
  filter?: string;
}

const AGGREGATES = new Map<string, (column: Column) => Accumulator>([
  ['count', (column) => new Count(column)],
  ['sum', (column) => new Sum(amountsIn(column, 'sum'))],
  ['min', (column) => new Extreme(column, 1)],
  ['max', (column) => new Extreme(column, -1)],
  ['mean', (column) => new Mean(amountsIn(column, 'mean'))],
  ['stddev', (column) => new Deviation(amountsIn(column, 'stddev'))],
  ['first', (column) => new End(column, 1)],
  ['last', (column) => new End(column, -1)],
]);

export interface GroupingParts {
  keys: Key[];
  accumulators: Accumulator[];
  /** The columns of the keys, and then those of the aggregates. */
  columns: Column[];
  /** The names of the table's columns that they read. */
  columnsRead: Set<string>;
}

/** The accumulators are new and empty. Throws a usage error if the grouping does not suit the table. */
export function partsOf(table: Table, { keys: keyNames, every, aggregates, raw }: Grouping): GroupingParts {
  const columnsRead = new Set<string>();
  const columnNamed = (name: string): Column => {
    columnsRead.add(name);
    return raw ? table.column(name).raw : table.column(name);
  };
  if (every !== null && keyNames.length === 0) throw mistake('A step needs a column to group by.');
  if (keyNames.length + aggregates.length === 0)
    throw mistake('A summary needs a column to group by, or an aggregate.');
  const keys = keyNames
    .map(columnNamed)
    .map((column, i) => (i === 0 && every !== null ? new StepKey(column, every) : valueKey(column)));
  const accumulators = aggregates.map((written) => accumulatorFor(written, table, columnNamed));
  // A key may itself be called "count".
  const names = [
    ...keyNames,
    ...aggregates.map((name) => (name === 'count' && keyNames.includes(name) ? 'count(*)' : name)),
  ];
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice !== undefined) throw mistake(`The summary would have the column ${quoted(twice)} twice.`);
  const columns = [...keys, ...accumulators].map(({ type }, i) => columnOf(i, names[i], type));
  return { keys, accumulators, columns, columnsRead };
}

function accumulatorFor(written: string, table: Table, columnNamed: (name: string) => Column): Accumulator {
  const [, name = written, argument = ''] = /^(\w+)\s*(?:\((.*)\))?$/s.exec(written) ?? [];
  const make = AGGREGATES.get(name.toLowerCase());
  if (!make) {
    const names = [...AGGREGATES.keys()];
    const hint = didYouMean(name === 'avg' ? 'mean' : name, names);
    throw mistake(`There is no aggregate ${quoted(name)}.${hint} Write ${oneOf(names)}, as in mean(x).`);
  }
  const isName = table.columns.some((column) => column.name === argument);
  if (isName || !/^\s*\*?\s*$/.test(argument)) return make(columnNamed(isName ? argument : unquotedName(argument)));
  if (name.toLowerCase() === 'count') return new Count(null);
  throw mistake(`${name} needs a column, as in ${name}(x).`);
}

function amountsIn(column: Column, aggregate: string): Numbers {
  const numbers = numbersOf(column);
  const { kind } = column.show;
  if (numbers && kind !== 'enum' && kind !== 'flags' && !(numbers.isTime && aggregate === 'sum')) return numbers;
  const content = numbers
    ? numbers.isTime
      ? 'times'
      : 'names'
    : kind === 'text'
      ? 'text'
      : kind === 'list'
        ? 'lists'
        : 'bytes';
  throw mistake(`${aggregate} needs numbers, and ${quoted(column.name)} holds ${content}.`);
}

function mistake(message: string): BytegridError {
  return new BytegridError('usage', message);
}

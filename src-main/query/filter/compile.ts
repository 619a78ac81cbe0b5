/**
 * A filter's text to a test of batches. Comparisons of a column with a literal or another column, and the logic between
 * them, run a vector at a time. All else goes to the evaluator that layouts use.
 */
import type { Table } from '../../decode/table';
import { timeText } from '../../decode/time-text';
import { namesOf, type Column } from '../../layout/column';
import { toDecimal } from '../../layout/decimal';
import { toInteger } from '../../layout/expression/arithmetic';
import { compileExpression, constant, isComparison, isTrue } from '../../layout/expression/evaluate';
import {
  calls,
  nameReference,
  namesIn,
  parseExpression,
  type Comparison,
  type Expression,
} from '../../layout/expression/parse';
import { mistakeAt, stringLiteral, type Span } from '../../layout/expression/tokens';
import { nearest, quoted } from '../../messages/wording';
import { exactOf, times } from '../exact';
import { numbersOf } from '../shown';
import { columnTest, containsTest, unknownName, type Literal, type Mismatch } from './column-test';
import { aligned, fixedOf, termsOf } from './fixed-point';
import { parseFlags } from './literals';
import { LookBack } from './look-back';
import { columnsTest, nanTest } from './number-tests';
import {
  columnOperand,
  decimalOperand,
  secondsOperand,
  testOperand,
  textOperand,
  type BatchRow,
  type Fixed,
  type Operand,
} from './operands';
import { emptyTest } from './text-tests';
import { FALSE, joined, MIRRORED, negated, TRUE, UNKNOWN, type Test } from './truth';

type Node<Kind> = Expression & { kind: Kind };

const FLOAT_WORDS = new Map(Object.entries({ nan: NaN, inf: Infinity }));
const PLACES = new Map<string, Operand>([
  ['$row', { type: 'integer', run: ({ batch, index }) => batch.row(index) }],
  ['$offset', { type: 'integer', run: ({ batch, index }) => batch.offset(index) }],
  ['$valid', { type: 'integer', run: ({ batch, index }) => Number(batch.valid(index)) }],
]);

/** Throws a usage error with its range in the text, and replacements where there are some. */
export function checkFilter(table: Table, filter: string): void {
  compileFilter(table, filter);
}

export function compileFilter(table: Table, filter: string): Test {
  const lookBack = new LookBack(table);
  return lookBack.around(new FilterCompiler(table, filter, lookBack).test(parseExpression(filter)));
}

class FilterCompiler {
  readonly #columns: Map<string, Column>;
  readonly #operands = new Map<Column, Operand>();

  constructor(
    readonly table: Table,
    readonly source: string,
    readonly lookBack: LookBack,
  ) {
    this.#columns = new Map(table.columns.map((column) => [column.name, column]));
  }

  test(node: Expression): Test {
    if (node.kind === 'unary' && node.operator === '!') return negated(this.test(node.operand));
    if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
      return joined(node.operator, this.test(node.left), this.test(node.right));
    }
    return this.#vectorTest(node) ?? eachRecord(this.#operand(node));
  }

  #fail(span: Span, { message, choices }: Mismatch): never {
    throw mistakeAt(this.source, span, message, choices?.length ? choices : undefined);
  }

  #column(node: Expression): Column | undefined {
    if (node.kind === 'call' && node.name === 'previous' && node.args.length === 1) return this.#previousColumn(node);
    return node.kind === 'name' ? this.#columns.get(node.name) : undefined;
  }

  #previousColumn(node: Node<'call'>): Column {
    const [value] = node.args;
    const column = value.kind === 'name' && node.args.length <= 2 ? this.#columns.get(value.name) : undefined;
    if (column) return this.lookBack.previousOf(column);
    if (value.kind === 'name') this.#name(value.name, value);
    this.#fail(node, { message: 'previous takes a column, and perhaps what stands for it before the first row.' });
  }

  #previous(node: Node<'call'>): Operand {
    const earlier = columnOperand(this.#previousColumn(node));
    if (node.args.length === 1) return earlier;
    const first = this.#operand(node.args[1]);
    if ((earlier.type === 'text') !== (first.type === 'text')) {
      this.#fail(node, { message: 'previous takes two numbers, or two texts.' });
    }
    const type = earlier.type === first.type ? first.type : 'float';
    return { type, run: (row) => earlier.run(row) ?? first.run(row) };
  }

  #vectorTest(node: Expression): Test | undefined {
    if (node.kind === 'call') return this.#callTest(node);
    if (node.kind !== 'binary' || !isComparison(node.operator)) return undefined;
    this.#refuseChain(node);
    const { left, operator, right } = node;
    const a = this.#column(left);
    const b = this.#column(right);
    if (!a || !b)
      return a ? this.#literalTest(a, operator, right) : b && this.#literalTest(b, MIRRORED[operator], left);
    const x = numbersOf(a);
    const y = numbersOf(b);
    const areExact = x && y && x.isTime === y.isTime && x.scale.kind !== 'float' && y.scale.kind !== 'float';
    return areExact ? columnsTest(x, operator, y) : undefined;
  }

  #literalTest(column: Column, operator: Comparison, node: Expression): Test | undefined {
    this.#refuseBareName(column, node);
    const typed = this.source.slice(node.from, node.to);
    // Without quotes a date is a subtraction, and 2020 is never what was meant.
    if (numbersOf(column)?.isTime && /^\d{4}-\d\d(-\d\d)?$/.test(typed)) {
      this.#fail(node, { message: `Put the time in quotes: "${typed}".`, choices: [`"${typed}"`] });
    }
    const literal = numbersOf(column)?.isTime && calls(node, 'date') ? this.#instant(node) : this.#literal(node);
    const test = literal === undefined ? undefined : columnTest(column, operator, literal);
    return typeof test === 'object' ? this.#fail(node, test) : test;
  }

  /** Evaluates a constant expression. Gives undefined for one that depends on the record, or has no value. */
  #literal(node: Expression): Literal | undefined {
    if (namesIn(node).some(({ name }) => this.#columns.has(name))) return undefined;
    const typed = this.source.slice(node.from, node.to);
    const isNegated = node.kind === 'unary' && node.operator === '-';
    const number = isNegated ? node.operand : node;
    if (number.kind === 'decimal') {
      const value = exactOf(number.text);
      if (typeof value === 'number') this.#fail(number, { message: 'This exponent is past the limit of 999.' });
      return { value: times(value, isNegated ? -1 : 1), typed };
    }
    const value = this.#operand(node).constant?.value ?? undefined;
    return value === undefined || typeof value === 'string'
      ? value
      : { value: toDecimal(value) ?? Number(value), typed };
  }

  /** Beside a time, the seconds that `date` gives are an instant, whatever unit the column is stored in. */
  #instant(node: Expression): Literal | undefined {
    const literal = this.#literal(node);
    return typeof literal === 'object' && typeof literal.value === 'object' ? timeText(literal.value) : literal;
  }

  #callTest(node: Node<'call'>): Test | undefined {
    const { name, args } = node;
    const column = this.#column(args[0]);
    if (name === 'contains' && column && args.length === 2 && args[1].kind === 'string') {
      const test = containsTest(column, args[1].value);
      return typeof test === 'object' ? this.#fail(args[1], test) : test;
    }
    if (name !== 'empty' && name !== 'isnan') return undefined;
    if (args.length !== 1) this.#fail(node, { message: `${name} takes one value, as in ${name}(price).` });
    if (column && name === 'empty') return emptyTest(column);
    const numbers = column && numbersOf(column);
    if (numbers) return nanTest(numbers);
    const { type, run } = this.#operand(args[0]);
    if (name === 'empty') return eachRecord({ run: (row) => Number(run(row) === null) });
    if (type === 'text') this.#fail(node, { message: 'isnan takes a number, not text.' });
    return eachRecord({
      run: (row) => {
        const value = run(row);
        return value === null ? null : Number(Number.isNaN(value));
      },
    });
  }

  /** `meanings` holds the parts of the tree that mean something else because of the column beside them. */
  #operand(root: Expression): Operand {
    const meanings = new Map<Expression, Operand>();
    const special = (node: Expression): Operand | undefined => {
      if (meanings.has(node)) return meanings.get(node);
      const test = this.#vectorTest(node);
      if (test) return testOperand(test);
      if (node.kind === 'call' && node.name === 'previous') return this.#previous(node);
      if (node.kind === 'call' && node.name === 'contains') this.#readAsText(node, meanings);
      if (node.kind !== 'binary') return undefined;
      this.#readFlagNames(node, meanings);
      if (isComparison(node.operator) && calls(node, 'date')) this.#readAsSeconds(node, meanings);
      if (isComparison(node.operator)) this.#readAsDecimals(node, meanings);
      return undefined;
    };
    return compileExpression<BatchRow>(root, { source: this.source, dialect: 'filter', name: this.#name, special });
  }

  readonly #name = (name: string, span: Span): Operand => {
    const column = this.#columns.get(name);
    if (column) {
      const operand = this.#operands.get(column) ?? columnOperand(column);
      this.#operands.set(column, operand);
      return operand;
    }
    const fixed = name.startsWith('header.') ? this.table.dataset.header.constants.get(name) : undefined;
    if (fixed) return constant(fixed.type, fixed.value);
    const word = FLOAT_WORDS.get(name.toLowerCase());
    if (word !== undefined) return constant('float', word);
    return PLACES.get(name) ?? this.#fail(span, unknownColumn(name, [...this.#columns.keys()]));
  };

  /** Refuses a chain such as `1 < x < 5`, which by C's rules would always be true. */
  #refuseChain(node: Node<'binary'>): void {
    const { left } = node;
    if (left.kind !== 'binary' || left.from !== node.from || !this.#column(left.right)) return;
    if (![left.operator, node.operator].every((operator) => /^[<>]=?$/.test(operator))) return;
    const choice = `${this.source.slice(node.from, left.to)} && ${this.source.slice(left.right.from, node.to)}`;
    this.#fail(node, { message: `Comparisons do not chain. Write ${choice}.`, choices: [choice] });
  }

  #refuseBareName(column: Column, node: Expression): void {
    if (node.kind !== 'name' || this.#columns.has(node.name) || PLACES.has(node.name)) return;
    const isText = column.show.kind === 'text' && !nearest(node.name, this.#columns.keys());
    const word = isText ? node.name : nearest(node.name, namesOf(column));
    if (word === undefined) return;
    const message = `There is no column ${quoted(node.name)}. Did you mean ${quoted(word)}, in quotes?`;
    this.#fail(node, { message, choices: [stringLiteral(word)] });
  }

  /** Reads each flag's name as its mask, in a comparison such as `(status & "READY") == "READY"`. */
  #readFlagNames({ left, right }: Node<'binary'>, meanings: Map<Expression, Operand>): void {
    for (const [side, other] of [
      [left, right],
      [right, left],
    ]) {
      const column = side.kind === 'string' || side.kind === 'name' ? this.#flagsIn(other) : undefined;
      if (column?.show.kind !== 'flags') continue;
      this.#refuseBareName(column, side);
      if (side.kind !== 'string') continue;
      const mask = parseFlags(column.show, side.value);
      if (typeof mask === 'bigint') meanings.set(side, constant('integer', toInteger(mask)));
      else if (!mask.startsWith('invalid(')) this.#fail(side, unknownName(column, mask));
    }
  }

  /** Where both sides are made of integers and decimals alone, each means its count of their smallest common unit. */
  #readAsDecimals({ left, right }: Node<'binary'>, meanings: Map<Expression, Operand>): void {
    const decimalIn = (term: Expression): Fixed | null => {
      const column = this.#column(term);
      return column ? decimalOperand(column) : null;
    };
    if (![left, right].flatMap(termsOf).some((term) => term.kind === 'decimal' || decimalIn(term))) return;
    const termOf = (term: Expression): Fixed | null => {
      // It is kept, as compiling a term again at each level of nesting would take exponential time.
      const units = meanings.get(term) ?? this.#operand(term);
      meanings.set(term, units);
      return units.type === 'integer' ? { units, places: 0 } : decimalIn(term);
    };
    const a = fixedOf(left, termOf);
    const b = fixedOf(right, termOf);
    if (a && b) aligned(a, b).forEach((units, side) => meanings.set([left, right][side], units));
  }

  /** Reads each time as its Unix seconds, and not as its stored number, in a comparison that calls `date`. */
  #readAsSeconds(comparison: Expression, meanings: Map<Expression, Operand>): void {
    for (const name of namesIn(comparison)) {
      const column = this.#column(name);
      const numbers = column && numbersOf(column);
      if (numbers?.isTime) meanings.set(name, secondsOperand(numbers));
    }
  }

  #flagsIn(node: Expression): Column | undefined {
    const isBitwise = node.kind === 'binary' && ['&', '|', '^'].includes(node.operator);
    if (isBitwise) return this.#flagsIn(node.left) ?? this.#flagsIn(node.right);
    const column = this.#column(node);
    return column?.show.kind === 'flags' ? column : undefined;
  }

  /** `contains` looks in the text of any column's cell. */
  #readAsText({ args: [whole] }: Node<'call'>, meanings: Map<Expression, Operand>): void {
    const column = this.#column(whole);
    if (column) meanings.set(whole, textOperand(column));
  }
}

function unknownColumn(name: string, columns: string[]): Mismatch {
  const place = nearest(name, PLACES.keys());
  const within = columns.find((known) => known.startsWith(`${name}.`) || known.startsWith(`${name}[`));
  const guess = within ?? nearest(name, columns);
  const choice = guess === undefined ? place : nameReference(guess);
  const hint = choice === undefined ? '' : ` Did you mean ${quoted(guess ?? choice)}?`;
  return { message: `There is no column ${quoted(name)}.${hint}`, choices: choice === undefined ? [] : [choice] };
}

function eachRecord({ run }: Pick<Operand, 'run'>): Test {
  return (batch, out) => {
    for (const row = { batch, index: 0 }; row.index < out.length; row.index++) {
      const value = run(row);
      out[row.index] = value === null ? UNKNOWN : isTrue(value) ? TRUE : FALSE;
    }
  };
}

/** Sums and products of decimals, done on whole numbers of their smallest units, so that `ask - bid > 0.01` is exact. */
import { INTEGER_OPERATIONS, toInteger, type Integer } from '../../layout/expression/arithmetic';
import { constant, type Value } from '../../layout/expression/evaluate';
import { partsOf, type Arithmetic, type Expression } from '../../layout/expression/parse';
import { exactOf } from '../exact';
import type { Fixed, Operand } from './operands';

/** Past this, the units could pass the limit on integers. Such an expression is left to floats. */
const MOST_PLACES = 300;

/** The values that `+`, `-`, `*`, `%` and `abs` join in an expression. */
export function termsOf(node: Expression): Expression[] {
  return isJoint(node) ? partsOf(node).flatMap(termsOf) : [node];
}

/**
 * Compiles an expression in fixed point. Gives null if a term is neither an integer nor a decimal, for which `termOf`
 * gives null.
 */
export function fixedOf(node: Expression, termOf: (term: Expression) => Fixed | null): Fixed | null {
  if (node.kind === 'decimal') {
    const value = exactOf(node.text);
    if (typeof value === 'number' || value.places > MOST_PLACES) return null;
    return { units: constant('integer', toInteger(value.units)), places: value.places };
  }
  if (!isJoint(node)) return termOf(node);
  const [a, b] = partsOf(node).map((part) => fixedOf(part, termOf));
  if (!a || b === null) return null;
  if (node.kind !== 'binary') {
    const { run } = a.units;
    const change = (value: Value): Value =>
      value === null || (node.kind === 'call' && (value as Integer) >= 0)
        ? value
        : INTEGER_OPERATIONS['-'](0, value as Integer);
    return { units: { type: 'integer', run: (row) => change(run(row)) }, places: a.places };
  }
  if (node.operator !== '*') {
    return { units: apply(node.operator as Arithmetic, ...aligned(a, b)), places: Math.max(a.places, b.places) };
  }
  const places = a.places + b.places;
  return places > MOST_PLACES ? null : { units: apply('*', a.units, b.units), places };
}

/** Scales two fixed-point numbers to the same number of places. */
export function aligned(a: Fixed, b: Fixed): [Operand, Operand] {
  const widen = ({ units, places }: Fixed, other: Fixed): Operand =>
    places >= other.places
      ? units
      : apply('*', units, constant('integer', toInteger(10n ** BigInt(other.places - places))));
  return [widen(a, b), widen(b, a)];
}

function isJoint(node: Expression): boolean {
  if (node.kind === 'call') return node.name === 'abs' && node.args.length === 1;
  return (node.kind === 'unary' || node.kind === 'binary') && ['+', '-', '*', '%'].includes(node.operator);
}

function apply(operator: Arithmetic, left: Operand, right: Operand): Operand {
  const operation = INTEGER_OPERATIONS[operator];
  return {
    type: 'integer',
    run(row) {
      const a = left.run(row);
      const b = right.run(row);
      return a === null || b === null ? null : operation(a as Integer, b as Integer);
    },
  };
}

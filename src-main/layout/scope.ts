/** Gives the names in a layout's expressions their meaning, and works out what is fixed for the file. */
import { compileExpression, constant, type Evaluator, type Value, type ValueType } from './expression/evaluate';
import { depthOf, parseExpression, type Expression } from './expression/parse';
import type { Amount } from './format';
import { LIMITS } from './limits';
import type { Formula, Measure, Operand, ScalarNode } from './plan';
import type { Site } from './site';
import { didYouMean, quoted } from './wording';

export interface Constant {
  readonly type: ValueType;
  readonly value: Value;
}

/** What is fixed for a file: `$size`, and the header's values as `header.x`. */
export type Constants = ReadonlyMap<string, Constant>;

export interface Resolved {
  formula: Formula;
  /** Present when the value is the same in every record. */
  constant?: { value: Value };
}

/** The type of a field's stored value in an expression. Bytes and UUIDs are their hex text. */
export function valueTypeOf(node: ScalarNode): ValueType {
  return node.formula?.type ?? node.base.gives;
}

export class Scope {
  /** The fields compiled so far, by path. */
  readonly scalars = new Map<string, ScalarNode>();
  /** The path of each enclosing struct, with its dot, outermost first. */
  readonly prefixes: string[] = [''];
  usesFileSize = false;

  constructor(
    readonly constants: Constants,
    /** `start`, `end` and `count` belong to no record. The header's fields may call each other `header.x`. */
    readonly part: 'file' | 'header' | 'record',
  ) {}

  resolve(amount: Amount, site: Site): Resolved {
    return site.guard(() => {
      const source = String(amount);
      const expression = typeof amount === 'number' ? literal(amount) : parseExpression(amount);
      const operands = new Map<string, Operand>();
      let deepest = 0;
      const name = (text: string): Evaluator<never> => {
        const operand = this.#operand(text, site);
        operands.set(text, operand);
        if (operand.kind === 'field') deepest = Math.max(deepest, operand.node.formula?.depth ?? 0);
        if (operand.kind === 'constant') return constant(operand.type, operand.value);
        return { type: operand.type, run: () => null }; // Only its type counts here.
      };
      const evaluator = compileExpression(expression, { source, name });
      const depth = depthOf(expression) + deepest;
      if (depth > LIMITS.expressionDepth) {
        site.fail(`Too many calc fields build on each other: the limit is ${LIMITS.expressionDepth} levels.`);
      }
      return { formula: { source, expression, operands, type: evaluator.type, depth }, constant: evaluator.constant };
    });
  }

  resolveNumber(amount: Amount, site: Site): Resolved {
    const resolved = this.resolve(amount, site);
    return resolved.formula.type === 'text' ? site.fail(`${quoted(String(amount))} is text, not a number.`) : resolved;
  }

  /** A count of bytes or items. In a part that the file does not have, `unused`, a senseless one is taken as 0. */
  measure(amount: Amount, site: Site, unused = false): Measure {
    const { formula, constant } = this.resolveNumber(amount, site);
    if (!constant) return formula;
    const { value } = constant;
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
    if (unused) return 0;
    const outcome = value === null ? 'has no value' : `is ${value}`;
    const fromFile = formula.operands.size > 0;
    const message = `${formula.source} ${outcome}${fromFile ? ' in this file' : ''}. It must be a whole number from 0 to 2^53 - 1.`;
    return site.fail(message, undefined, fromFile ? 'data' : 'layout');
  }

  #operand(name: string, site: Site): Operand {
    const node = this.#field(name) ?? (this.part === 'header' ? this.#field(name.replace(/^header\./, '')) : undefined);
    if (node) return { kind: 'field', type: valueTypeOf(node), node };
    const fixed = this.constants.get(name);
    if (name === '$size') this.usesFileSize = true;
    if (fixed) return { kind: 'constant', ...fixed };
    if (name === '$row' || name === '$offset') {
      if (this.part === 'file') site.fail(`${name} has a value only within a record.`);
      return { kind: name === '$row' ? 'row' : 'offset', type: 'integer' };
    }
    const known = [...this.scalars.keys(), ...this.constants.keys()].filter((path) => !path.includes('[]'));
    const hint =
      didYouMean(name, known) || ' An expression can use single fields and the elements of fixed arrays, as in v[0].';
    site.fail(`${quoted(name)} is not an earlier value.${hint}`);
  }

  #field(name: string): ScalarNode | undefined {
    if (name.includes('[]')) return undefined; // Such a path leads into a list, which only its own fields can see.
    const prefix = this.prefixes.findLast((candidate) => this.scalars.has(candidate + name));
    return prefix === undefined ? undefined : this.scalars.get(prefix + name);
  }
}

function literal(value: number): Expression {
  const span = { from: 0, to: 0 };
  return Number.isInteger(value) && Math.abs(value) <= 2 ** 64
    ? { kind: 'integer', value: BigInt(value), ...span }
    : { kind: 'decimal', value, text: String(value), ...span };
}

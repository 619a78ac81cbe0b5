/** Gives the names in a layout's expressions their meaning, and works out what is fixed for the file. */
import { checksumCall } from './checksum-calls';
import { compileExpression, constant, isTrue, type Evaluator, type Value, type ValueType } from './expression/evaluate';
import { calls, depthOf, parseExpression, type Expression } from './expression/parse';
import { ALL, type Amount } from './format';
import { LIMITS } from './limits';
import { Memories } from './memories';
import type { Call, Formula, Measure, Operand, ScalarNode, Spot } from './plan';
import { Rooms } from './rooms';
import type { LayoutLocation } from './location';
import { didYouMean, quoted } from '../messages/wording';

export interface Constant {
  readonly type: ValueType;
  readonly value: Value;
}

/** What is fixed for a file: `$size`, and the header's values as `header.x`. */
export type Constants = ReadonlyMap<string, Constant>;

export interface Resolved {
  formula: Formula;
  /** This is present when the value is the same in every record. */
  constant?: { value: Value };
}

/** The type of a field's stored value in an expression. Bytes and UUIDs are their hex text. */
export function valueTypeOf(node: ScalarNode): ValueType {
  return node.formula?.type ?? node.base.gives;
}

/** The field whose options are being read. */
export interface Current {
  path: string;
  spot: Spot;
  /** Whether the field has `until`. */
  isDelimited: boolean;
}

type FieldOperand = Operand & { kind: 'field' };

/** A formula whose `previous` calls do not count until `keep` is called. */
type Draft = Resolved & { keep(): void };

export class Scope {
  /** The fields compiled so far, by path. */
  readonly scalars = new Map<string, ScalarNode>();
  /** The path of each enclosing struct, with its dot, outermost first. */
  readonly prefixes: string[] = [''];
  /** What `$index` stands for in each enclosing array, outermost first. */
  readonly indexes: Operand[] = [];
  readonly rooms = new Rooms();
  readonly memories = new Memories();
  /**
   * The field whose options are being read. It is null while a field's `if` and `at` are read, as its place depends on
   * them.
   */
  current: Current | null = null;
  usesFileSize = false;
  usesChecksums = false;
  /** Stands for a `calc` within its own `previous`, until its node has been made. */
  #self: FieldOperand | null = null;

  constructor(
    readonly constants: Constants,
    /**
     * `start`, `end` and `count` belong to the file, and to no record. Within the header, and so in a section, the
     * header's fields go by `x` as well as by `header.x`.
     */
    readonly part: 'file' | 'header' | 'record',
  ) {}

  get listDepth(): number {
    return this.memories.repetitions.length - 1;
  }

  /** Lets later expressions name a value. */
  define(node: ScalarNode): void {
    this.scalars.set(node.path, node);
    if (this.#self) this.#self.node = node;
    this.#self = null;
  }

  resolve(amount: Amount, location: LayoutLocation): Resolved {
    return location.guard(() => {
      const expression = typeof amount === 'number' ? literal(amount) : parseExpression(amount);
      const compile = (): Draft => this.#compile(expression, String(amount), location);
      const isRecursive = location.path.at(-1) === 'value' && calls(expression, 'previous');
      const { keep, ...resolved } = isRecursive ? this.#withOwnType(compile, location) : compile();
      keep();
      return resolved;
    });
  }

  resolveNumber(amount: Amount, location: LayoutLocation): Resolved {
    const resolved = this.resolve(amount, location);
    return resolved.formula.type === 'text'
      ? location.fail(`${quoted(String(amount))} is text, not a number.`)
      : resolved;
  }

  /** An `if`: a formula, or whether it holds in every record or in none. */
  condition(text: string, location: LayoutLocation): Formula | boolean {
    const { formula, constant } = this.resolve(text, location);
    return constant ? isTrue(constant.value) : forWalk(formula, location);
  }

  /** A count of bytes or items. In a part that the file does not have, `unused`, a senseless one is taken as 0. */
  measure(amount: Amount, location: LayoutLocation, unused = false): Measure {
    if (amount === ALL) return this.rest(location);
    const { formula, constant } = this.resolveNumber(amount, location);
    if (!constant) return forWalk(formula, location);
    const { value } = constant;
    if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
    if (unused) return 0;
    const outcome = value === null ? 'has no value' : `is ${value}`;
    const fromFile = formula.operands.size > 0;
    const message = `${formula.source} ${outcome}${fromFile ? ' in this file' : ''}. It must be a whole number from 0 to 2^53 - 1.`;
    return location.fail(message, undefined, fromFile ? 'data' : 'layout');
  }

  /** An amount that belongs to no record, such as `start` or a section's `count`. */
  fixed(amount: Amount, location: LayoutLocation, unused = false): number {
    const measure = this.measure(amount, location, unused);
    return typeof measure === 'number' ? measure : location.fail('This can use only the header and $size.');
  }

  /** The bytes from the current field to the end of its room. */
  rest(location: LayoutLocation): Formula {
    const { spot, isDelimited } = this.current ?? location.fail('* cannot stand here.');
    if (!isDelimited && this.rooms.innermost.listDepth < this.listDepth) {
      location.fail('In an array, the first element would take all that * stands for. Give the element a "size".');
    }
    return this.rooms.restFrom(spot, isDelimited);
  }

  /** A `calc` may use its own earlier value, whose type is the first one that the whole expression then has too. */
  #withOwnType(compile: () => Draft, location: LayoutLocation): Draft {
    let mistake: unknown;
    for (const type of ['integer', 'float', 'text'] as const) {
      this.#self = { kind: 'field', type, node: { path: this.current?.path, formula: null } as ScalarNode };
      try {
        const draft = compile();
        if (draft.formula.type === type) return draft;
      } catch (error) {
        mistake ??= error;
      }
    }
    throw mistake ?? location.fail('The value and its own previous value must be both numbers, or both text.');
  }

  #compile(expression: Expression, source: string, location: LayoutLocation, seesSelf = false): Draft {
    const operands = new Map<string, Operand>();
    const found = new Map<Expression, Call>();
    const keeps: (() => void)[] = [];
    const used: Formula[] = [];
    const name = (text: string): Evaluator<never> => {
      const isSelf = seesSelf && this.prefixes.some((prefix) => prefix + text === this.current?.path);
      const operand = (isSelf && this.#self) || this.#operand(text, location);
      operands.set(text, operand);
      if (operand.kind === 'field' && operand.node.formula) used.push(operand.node.formula);
      return operand.kind === 'constant' ? constant(operand.type, operand.value) : varying(operand.type);
    };
    const previous = (call: Expression & { kind: 'call' }): Call => {
      if (location.path.at(-1) !== 'value')
        location.fail('previous works only in a calc. Make one, and use that here.');
      if (call.args.length > 2)
        location.fail('previous takes a value, and perhaps what stands for it before the first.');
      const value = this.#compile(call.args[0], source, location, true);
      const first = call.args.at(1);
      const types = [value.formula.type, first ? compile(first).type : value.formula.type];
      if ((types[0] === 'text') !== (types[1] === 'text')) location.fail('previous takes two numbers, or two texts.');
      const { memory, before, keep } = this.memories.find(`${location.path} ${call.from}`, value.formula);
      keeps.push(value.keep, keep);
      if (before > 0) used.push(throughOperands(memory.sources[before - 1]));
      return { kind: 'previous', type: types[0] === types[1] ? types[0] : 'float', memory, before, first };
    };
    const special = (part: Expression): Evaluator<never> | undefined => {
      if (part.kind !== 'call') return undefined;
      const call = part.name === 'previous' ? previous(part) : checksumCall(part, source, compile);
      if (call) found.set(part, call);
      return call && varying(call.kind === 'previous' ? call.type : 'integer');
    };
    const compile = (part: Expression): Evaluator<never> => compileExpression(part, { source, name, special });

    const { type, constant: value } = compile(expression);
    const depth = depthOf(expression) + used.reduce((most, formula) => Math.max(most, formula.depth), 0);
    if (depth > LIMITS.expressionDepth) {
      location.fail(`Too many calc fields build on each other: the limit is ${LIMITS.expressionDepth} levels.`);
    }
    const hasChecksum = [...found.values()].some(({ kind }) => kind === 'checksum');
    this.usesChecksums ||= hasChecksum;
    const needsWholeRecord = hasChecksum || used.some((formula) => formula.needsWholeRecord);
    const formula = { source, expression, operands, calls: found, type, needsWholeRecord, depth };
    return { formula, constant: value, keep: () => keeps.forEach((keep) => keep()) };
  }

  #operand(name: string, location: LayoutLocation): Operand {
    const inHeader = this.part === 'header';
    const node = this.#field(name) ?? (inHeader ? this.#field(name.replace(/^header\./, '')) : undefined);
    if (node) return { kind: 'field', type: valueTypeOf(node), node };
    const fixed = this.constants.get(name) ?? (inHeader ? this.constants.get(`header.${name}`) : undefined);
    if (name === '$size') this.usesFileSize = true;
    if (fixed) return { kind: 'constant', ...fixed };
    if (['$row', '$offset', '$index', '$at'].includes(name)) return this.#place(name, location);
    const known = [...this.scalars.keys(), ...this.constants.keys()].filter((path) => !path.includes('[]'));
    const hint =
      didYouMean(name, known) || ' An expression can use single fields and the elements of fixed arrays, as in v[0].';
    location.fail(`${quoted(name)} is not an earlier value.${hint}`);
  }

  #place(name: string, location: LayoutLocation): Operand {
    if (this.part === 'file') location.fail(`${name} has a value only within a record.`);
    if (name === '$index') return this.indexes.at(-1) ?? location.fail('$index has a value only within an array.');
    if (name !== '$at') return { kind: name === '$row' ? 'row' : 'offset', type: 'integer' };
    const { spot } = this.current ?? location.fail('$at has no value here, as the field has no place yet.');
    return { kind: 'at', type: 'integer', spot };
  }

  #field(name: string): ScalarNode | undefined {
    if (name.includes('[]')) return undefined; // Such a path leads into a list, which only its own fields can see.
    const prefix = this.prefixes.findLast((candidate) => this.scalars.has(candidate + name));
    return prefix === undefined ? undefined : this.scalars.get(prefix + name);
  }
}

/** Stands for a value that differs from record to record. Only its type counts here. */
function varying(type: ValueType): Evaluator<never> {
  return { type, run: () => null };
}

function forWalk(formula: Formula, location: LayoutLocation): Formula {
  return formula.needsWholeRecord
    ? location.fail('A checksum cannot decide where fields lie. Use it in "check".')
    : formula;
}

/** A source of `previous` that names its own `calc` was measured before that had a formula, so this measures it again. */
function throughOperands(source: Formula): Formula {
  const formulas = [...source.operands.values()].flatMap((one) => (one.kind === 'field' && one.node.formula) || []);
  return {
    ...source,
    depth: Math.max(source.depth, ...formulas.map(({ depth }) => depth + 1)),
    needsWholeRecord: source.needsWholeRecord || formulas.some((formula) => formula.needsWholeRecord),
  };
}

function literal(value: number): Expression {
  const span = { from: 0, to: 0 };
  return Number.isInteger(value) && Math.abs(value) <= 2 ** 64
    ? { kind: 'integer', value: BigInt(value), ...span }
    : { kind: 'decimal', value, text: String(value), ...span };
}

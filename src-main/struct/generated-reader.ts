/**
 * Turns a plan into one function that walks a record and builds its object, straight from the caller's bytes.
 *
 * The function knows only whole, valid records. At anything else it gives up, and the engine's cursor reads that record,
 * so every error and flaw has one source. For `[["n", "u8"], ["v", "u16[n]"]]` it is, in outline:
 *
 *     if (at + 1 > end) return;
 *     const n = bytes[at];
 *     if (at + 1 + n * 2 > end) return;
 *     const v = new Array(n);
 *     for (let i = 0; i < n; i++) v[i] = view.getUint16(at + 1 + i * 2, true);
 *     progress.offset = at + 1 + n * 2;
 *     return new Struct(n, v); // It does this[name0] = n and this[name1] = v.
 */
import { findNul } from '../decode/text';
import { isInTree, type Tree } from '../decode/tree';
import { bytesReader } from '../decode/values';
import { LONGEST_VARINT } from '../decode/scalar-walk';
import { codeUnitBytes } from '../layout/encodings';
import { toInteger } from '../layout/expression/arithmetic';
import { compileExpression, constant, isTrue, type Value } from '../layout/expression/evaluate';
import { LIMITS } from '../layout/limits';
import type { Formula, ListNode, Measure, Node, Operand, Plan, Run, ScalarNode, StructNode } from '../layout/plan';
import { isReadByDigits } from '../layout/scalar';
import { joined, js, mayGenerateCode, Program, type Code } from './code';
import { NumberCode, type Access } from './number-code';
import { givesBigint } from './stored-values';

/**
 * Reads the record at `at`, which may not reach past `end`, and sets `progress.offset` to that of the next one. It gives
 * undefined if the bytes there are no whole, valid record. With the access `bytes`, it needs no view.
 */
export type GeneratedReader = (
  bytes: Uint8Array,
  view: DataView | null,
  at: number,
  end: number,
  progress: { offset: number },
) => Tree | undefined;

/** Engines do not optimise a function that is much longer than this many fields make it. */
const MOST_NODES = 2048;

/**
 * Gives null for a plan that needs more than a record's own fields, such as `from`, `*`, a checksum or `previous`, and
 * where code may not be generated. With `isWrapped`, the value is that of the record's only member.
 */
export function generateReader(plan: Plan, access: Access, isWrapped: boolean): GeneratedReader | null {
  if (plan.root.position.slot !== 0 || plan.stride === 0 || plan.pointers.length > 0 || !mayGenerateCode()) return null;
  try {
    return new ReaderWriter(access).write(plan, isWrapped);
  } catch (error) {
    if (error instanceof Unsupported) return null;
    throw error;
  }
}

class Unsupported extends Error {}

/** The expressions for a node's value and for the bytes that it takes. They hold once its statements have run. */
interface Written {
  value: Code;
  size: Code;
}

class ReaderWriter {
  readonly #program = new Program();
  readonly #numbers: NumberCode;
  readonly #lines: Code[] = [];
  /** The variables of the function or the innermost loop. They start as null, which is the value of an absent field. */
  #variables: Code[] = [];
  /** The fields that have been read, each as an expression of the layout sees it. */
  #operands = new Map<ScalarNode, Code>();
  #nodeCount = 0;
  #needsMemory = false;

  constructor(private readonly access: Access) {
    this.#numbers = new NumberCode(this.#program, access);
  }

  write({ root, stride, givenSize }: Plan, isWrapped: boolean): GeneratedReader {
    const most = Math.min(stride ?? Infinity, LIMITS.recordBytes);
    this.#giveUpIf(js`at + ${Math.max(stride ?? 0, root.minBytes)} > end`);
    if (root.walked || stride === null) this.#lines.push(js`if (end - at > ${most}) end = at + ${most};`);
    const { value, size } = this.#struct(root, js`at`, stride === null ? givenSize : null, isWrapped);
    if (stride === null) this.#giveUpIf(js`${size} === 0`);
    const view = this.access === 'view' ? js`view` : js`new DataView(bytes.buffer, bytes.byteOffset, bytes.length)`;
    return this.#program.evaluate(js`function (bytes, view, at, end, progress) {
      ${this.#needsMemory ? js`const memory = { bytes, view: ${view} };` : []}
      ${this.#declarations()} ${this.#lines}
      progress.offset = at + ${stride ?? size};
      return ${value};
    }`) as GeneratedReader;
  }

  /** The node's `minBytes` are known to lie before `end`. */
  #node(node: Node, at: Code): Written {
    if (node.until || ++this.#nodeCount > MOST_NODES) throw new Unsupported();
    let written: Written;
    if (node.kind === 'scalar') written = this.#scalar(node, at);
    else if (node.kind === 'list') written = this.#list(node, at);
    else written = this.#struct(node, at, node.walked ? node.givenSize : null);
    for (const condition of [node.check, node.requirement])
      if (condition) this.#giveUpIf(js`!${this.#holds(condition)}`);
    return written;
  }

  /** This follows `structWalk` in decode/walk.ts. */
  #struct(node: StructNode, start: Code, givenSize: Measure | null, isWrapped = false): Written {
    if (node.bounds) throw new Unsupported();
    const cursor = this.#variable(js`0`);
    const extent = this.#variable(js`0`);
    const fields: { name: string; value: Code }[] = [];
    let next = 0;
    node.runs.forEach((run, index) => {
      if (run.test) this.#lines.push(js`if (${this.#holds(run.test)}) {`);
      const at = this.#variable(run.at === null ? aligned(cursor, run.align) : this.#measure(run.at));
      const runStart = this.#variable(js`${start} + ${at}`);
      if (run.slot !== null) this.#giveUpIf(js`${runStart} + ${run.minBytes} > end`);
      let walkedPart = js`0`;
      // A run's members are its nodes, and the bit-fields that share a unit with one of those.
      for (; next < node.members.length && node.members[next].node !== node.runs[index + 1]?.nodes[0]; next++) {
        const { name, node: member } = node.members[next];
        const { value, size } = this.#node(member, js`${runStart} + ${offsetInRun(member, run, node)}`);
        if (isInTree(member)) fields.push({ name, value });
        if (member === run.walkedPart) walkedPart = size;
      }
      this.#lines.push(js`${cursor} = ${at} + ${run.advance} + ${walkedPart};`);
      this.#lines.push(js`${extent} = Math.max(${extent}, ${cursor}, ${at} + ${run.minBytes});`);
      if (run.test) this.#lines.push(js`}`);
    });

    let size = node.walked ? this.#variable(aligned(extent, node.align)) : js`${node.minBytes}`;
    if (node.walked) this.#giveUpIf(js`${start} + ${size} > end`);
    if (givenSize !== null) {
      const given = this.#measure(givenSize);
      this.#giveUpIf(js`${size} > ${given} || ${start} + ${given} > end`);
      size = given;
    }
    const values = joined(fields.map(({ value }) => value));
    if (isWrapped) return { value: fields[0]?.value ?? js`undefined`, size };
    const names = fields.map(({ name }) => name);
    const value = node.kind === 'array' ? js`[${values}]` : js`new ${this.#constructorOf(names)}(${values})`;
    return { value: this.#variable(value), size };
  }

  /**
   * Declares the constructor of plain objects with these keys. An object literal with computed keys would be shorter, but
   * V8 makes it slow for good once a field that held small integers gets a large one.
   */
  #constructorOf(names: string[]): Code {
    const program = this.#program;
    const name = program.newName();
    const stores = names.map((key, i) =>
      // An assignment to an inherited key, such as __proto__, may not make a property.
      key in Object.prototype
        ? js`Object.defineProperty(this, ${program.constant(key)}, { value: p${i}, writable: true, enumerable: true, configurable: true });`
        : js`this[${program.constant(key)}] = p${i};`,
    );
    const parameters = joined(names.map((_, i) => js`p${i}`));
    program.declare(js`const ${name} = function (${parameters}) { ${stores} }; ${name}.prototype = Object.prototype;`);
    return name;
  }

  #list(node: ListNode, start: Code): Written {
    const { element } = node;
    if (node.countsBytes || element.size === 0) throw new Unsupported();
    const count = this.#measure(node.count);
    const at = this.#variable(start);
    this.#giveUpIf(js`${at} + ${count} * ${Math.max(1, element.minBytes)} > end`);
    const items = this.#variable(js`new Array(${count})`);
    const index = this.#program.newName();
    this.#lines.push(js`for (let ${index} = 0; ${index} < ${count}; ${index}++) {`);

    const outer = { variables: this.#variables, operands: new Map(this.#operands), line: this.#lines.length };
    this.#variables = [];
    if (element.walked) this.#giveUpIf(js`${at} + ${element.minBytes} > end`);
    const { value, size } = this.#node(element, at);
    if (element.walked) this.#giveUpIf(js`${size} === 0`);
    this.#lines.push(js`${items}[${index}] = ${value}; ${at} += ${size}; }`);
    this.#lines.splice(outer.line, 0, this.#declarations());
    this.#variables = outer.variables;
    this.#operands = outer.operands;
    return { value: items, size: this.#variable(js`${at} - (${start})`) };
  }

  #scalar(node: ScalarNode, at: Code): Written {
    if (node.sharing) throw new Unsupported();
    const { kind } = node.base;
    const size = node.walked ? this.#sizeOf(node, at) : js`${node.minBytes}`;
    if (kind === 'pad' || (kind === 'bytes' && !isInTree(node))) return { value: js`null`, size };
    if (kind === 'bytes')
      return { value: this.#variable(js`new Uint8Array(bytes.subarray(${at}, ${at} + ${size}))`), size };

    const number = this.#numbers.of(node, at);
    const stored = this.#variable(number ?? this.#stored(node, at, size));
    const isBig = givesBigint(node);
    // Such a text stands for digits that make no number.
    if (isBig && !number) this.#giveUpIf(js`typeof ${stored} === 'string'`);
    if (node.missing === null && kind !== 'number') {
      const narrowed = js`(${stored} === null ? null : ${this.#program.constant(toInteger)}(${stored}))`;
      this.#operands.set(node, isBig && number ? narrowed : stored);
    }
    if (kind === 'bool') return { value: this.#variable(js`${stored} !== 0`), size };
    return {
      value: isBig && !number ? this.#variable(js`${stored} === null ? null : BigInt(${stored})`) : stored,
      size,
    };
  }

  /** Gives the value that `storedGetter` would. */
  #stored(node: ScalarNode, at: Code, size: Code): Code {
    if (node.formula) return this.#formula(node.formula);
    if (node.base.kind === 'bool') return js`(bytes[${at}] === 0 ? 0 : 1)`;
    const usesView = node.base.read !== undefined || node.wordsReversed;
    this.#needsMemory ||= usesView;
    return js`${this.#program.constant(bytesReader(node))}(${usesView ? js`memory` : js`{ bytes }`}, ${at}, ${at} + ${size})`;
  }

  /** This follows `scalarWalk` in decode/scalar-walk.ts. */
  #sizeOf(node: ScalarNode, at: Code): Code {
    let size: Code;
    if (node.sizing?.formula) {
      size = this.#measure(node.sizing.formula);
    } else if (node.base.kind === 'varint') {
      size = this.#variable(js`1`);
      this.#lines.push(
        js`while (${at} + ${size} <= end && bytes[${at} + ${size} - 1] >= 128) if (++${size} > ${LONGEST_VARINT}) return;`,
      );
    } else {
      const unit = codeUnitBytes(node.encoding);
      const nul = this.#variable(js`${this.#program.constant(findNul)}(bytes, ${at}, end, ${unit})`);
      this.#giveUpIf(js`${nul} < 0`);
      size = this.#variable(js`${nul} + ${unit} - (${at})`);
    }
    if (isReadByDigits(node.base.kind)) this.#giveUpIf(js`${size} > ${LIMITS.numberBytes}`);
    this.#giveUpIf(js`${at} + ${size} > end`);
    return size;
  }

  /** Gives a whole number from 0 up. */
  #measure(measure: Measure): Code {
    if (typeof measure === 'number') return js`${measure}`;
    const value = this.#variable(this.#formula(measure));
    this.#giveUpIf(js`!Number.isInteger(${value}) || ${value} < 0`);
    return value;
  }

  #holds(condition: Formula): Code {
    return js`${this.#program.constant(isTrue)}(${this.#formula(condition)})`;
  }

  /** A formula is never turned into code. The engine's interpreter runs it, on a list of the fields that it names. */
  #formula({ expression, source, operands, calls }: Formula): Code {
    if (calls.size > 0) throw new Unsupported();
    const fields: Code[] = [];
    const { run } = compileExpression<Value[]>(expression, {
      source,
      name: (name) => {
        const operand = operands.get(name) as Operand;
        if (operand.kind === 'constant') return constant(operand.type, operand.value);
        const field = operand.kind === 'field' && this.#operands.get(operand.node);
        if (!field) throw new Unsupported();
        const index = fields.push(field) - 1;
        return { type: operand.type, run: (values) => values[index] };
      },
    });
    if (expression.kind === 'name' && fields.length === 1) return fields[0];
    return js`${this.#program.constant(run)}([${joined(fields)}])`;
  }

  #variable(value: Code): Code {
    const name = this.#program.newName();
    this.#variables.push(name);
    this.#lines.push(js`${name} = ${value};`);
    return name;
  }

  #declarations(): Code {
    return js`${this.#variables.map((name) => js`let ${name} = null;`)}`;
  }

  #giveUpIf(condition: Code): void {
    this.#lines.push(js`if (${condition}) return;`);
  }
}

function aligned(offset: Code, align: number): Code {
  return align === 1 ? offset : js`Math.ceil(${offset} / ${align}) * ${align}`;
}

function offsetInRun(member: Node, run: Run, struct: StructNode): number {
  const start = run.slot === null ? struct.position : { slot: run.slot, offset: 0 };
  if (member.position.slot !== start.slot || (run.test && member !== run.nodes[0])) throw new Unsupported();
  return member.position.offset - start.offset;
}

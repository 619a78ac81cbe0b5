/** Fetches the bytes of `from` fields: for one record, when they are asked for. */
import type { Expression } from '../layout/expression/parse';
import { LIMITS } from '../layout/limits';
import type { Formula, Measure, Operand, Pointer } from '../layout/plan';
import { companionOf } from '../source/beside';
import type { Source } from '../source/source';
import { NOT_FOUND, type Fetch, type Frame } from './frame';
import { formulaGetter } from './values';
import { takeSpace, type Walk } from './extents';
import { walkOf } from './walk';

/** How much to fetch at first of a value that ends in a NUL or a delimiter. */
const FIRST_GUESS_BYTES = 64;

/** Reads the pointers of one plan from its file. */
export class PointerReader {
  /** The end in the file of the furthest bytes fetched one at a time so far. */
  reach = 0;
  /** The last pointer that led outside the file, or to bytes that make no value. */
  missed: Pointer | null = null;
  readonly #compiled = new Map<Pointer, { addressOf: (frame: Frame) => number | null; walk: Walk }>();

  constructor(public source: Source) {}

  /** The source that a pointer's address is an offset in. */
  sourceOf({ file }: Pointer): Source {
    return file === undefined ? this.source : companionOf(this.source, file);
  }

  /** Works out a pointer's address. Gives null if that has no value, which is a pointer to nothing and no fault. */
  addressOf(frame: Frame, pointer: Pointer): number | null {
    return this.#compile(pointer).addressOf(frame);
  }

  readonly fetch: Fetch = (frame, pointer) => {
    const { limit, end, failure, remembered } = frame;
    const address = this.addressOf(frame, pointer);
    const isFound = address !== null && this.#load(frame, pointer, address);
    Object.assign(frame, { limit, end, failure, remembered });
    if (isFound) return;
    frame.clear(...pointer.slots);
    frame.slots[frame.base + pointer.slots[0]] = NOT_FOUND;
    if (address === null) return;
    this.missed = pointer;
    frame.usedEnd = true;
  };

  #load(frame: Frame, pointer: Pointer, address: number): boolean {
    const { node } = pointer;
    const source = this.sourceOf(pointer);
    const available = Number.isInteger(address) && address >= 0 ? source.size - address : -1;
    const most = Math.min(available, LIMITS.recordBytes);
    for (let needed = node.minBytes, length = node.size ?? FIRST_GUESS_BYTES; needed <= most;) {
      length = Math.min(most, Math.max(needed, length));
      const at = takeSpace(frame, length);
      source.read(address, frame.bytes.subarray(at, at + length));
      frame.clear(...pointer.slots);
      frame.slots[frame.base + pointer.slots[0]] = at;
      frame.limit = at + length;
      frame.end = at + available;
      const size = this.#compile(pointer).walk(frame, at);
      if (size >= 0) {
        if (frame.top === at + length) frame.top = at + size;
        if (source === this.source) this.reach = Math.max(this.reach, address + size);
        return true;
      }
      const { failure } = frame;
      if (failure.kind !== 'short' || (failure.end === null && length >= LIMITS.pointedTextBytes)) return false;
      // The walk may have fetched other pointers, whose bytes must stay.
      if (frame.top === at + length) frame.top = at;
      needed = failure.end === null ? length + 1 : failure.end - at;
      length *= 4;
    }
    return false;
  }

  #compile(pointer: Pointer): { addressOf: (frame: Frame) => number | null; walk: Walk } {
    let compiled = this.#compiled.get(pointer);
    if (!compiled) {
      const { address, node } = pointer;
      const get = typeof address === 'number' ? () => address : formulaGetter(address);
      const addressOf = (frame: Frame): number | null => {
        const value = get(frame);
        return value === null ? null : Number(value);
      };
      this.#compiled.set(pointer, (compiled = { addressOf, walk: walkOf(node) }));
    }
    return compiled;
  }
}

/** An address that is `constant + row × $row + offset × $offset + index × $index`, with `$index` in `indexSlot`. */
export interface LinearAddress {
  constant: number;
  row: number;
  offset: number;
  index: number;
  indexSlot: number;
}

/**
 * Writes an address as a linear formula. Gives null unless it is made of nothing but sums and multiples of constants,
 * `$row`, `$offset` and `$index`.
 */
export function linearAddress(address: Measure): LinearAddress | null {
  if (typeof address === 'number') return { constant: address, row: 0, offset: 0, index: 0, indexSlot: 0 };
  const terms = termsOf(address, address.expression);
  // Larger factors could make a product inexact that a later sum brings back within the file.
  if (!terms?.every((term, i) => Math.abs(term) <= (i === 0 ? 2 ** 48 : 2 ** 31))) return null;
  const [constant, row, offset, index] = terms;
  const indexSlot = [...address.operands.values()].find((operand) => operand.kind === 'index')?.slot ?? 0;
  return { constant, row, offset, index, indexSlot };
}

const TERM_KINDS: Operand['kind'][] = ['constant', 'row', 'offset', 'index'];

/** The factor of each of `TERM_KINDS`. */
function termsOf(formula: Formula, expression: Expression): number[] | null {
  if (expression.kind === 'integer') return exact([Number(expression.value), 0, 0, 0]);
  if (expression.kind === 'name') {
    const operand = formula.operands.get(expression.name);
    if (operand?.type !== 'integer' || !TERM_KINDS.includes(operand.kind)) return null;
    const factor = operand.kind === 'constant' ? Number(operand.value ?? NaN) : 1;
    return exact(TERM_KINDS.map((kind) => (kind === operand.kind ? factor : 0)));
  }
  if (expression.kind !== 'binary') return null;
  const a = termsOf(formula, expression.left);
  const b = termsOf(formula, expression.right);
  if (!a || !b) return null;
  if (expression.operator === '+') return exact(a.map((term, i) => term + b[i]));
  if (expression.operator === '-') return exact(a.map((term, i) => term - b[i]));
  if (expression.operator !== '*') return null;
  const isConstant = (terms: number[]): boolean => terms.slice(1).every((term) => term === 0);
  return isConstant(a)
    ? exact(b.map((term) => term * a[0]))
    : isConstant(b)
      ? exact(a.map((term) => term * b[0]))
      : null;
}

function exact(terms: number[]): number[] | null {
  return terms.every(Number.isSafeInteger) ? terms : null;
}

/** Generates the expressions that read binary numbers. None reads a byte past its number. */
import { bitRangeOf } from '../decode/binary-numbers';
import type { ScalarNode } from '../layout/plan';
import { joined, js, type Code, type Program } from './code';

/** A `DataView` reads more quickly, but making one takes longer than reading a whole record byte by byte. */
export type Access = 'view' | 'bytes';

const scratch = new DataView(new ArrayBuffer(8));

/** The widest integer that the library gives as a number. */
export const WIDEST_NUMBER = 53;

/** The code uses the variables `bytes` and, with that access, `view`. */
export class NumberCode {
  constructor(
    private readonly program: Program,
    private readonly access: Access,
  ) {}

  /** Gives the value as the library has it, or null for a type that has to be read by its own function. */
  of(node: ScalarNode, at: Code): Code | null {
    const { base, little, minBytes } = node;
    if (node.wordsReversed) return null;
    if (base.kind === 'integer') return this.#integer(node, at);
    if (!base.ieee || minBytes < 4) return null;
    return this.#get(minBytes === 4 ? js`getFloat32` : js`getFloat64`, at, minBytes, little);
  }

  #integer(node: ScalarNode, start: Code): Code {
    const { skip, size, shift, width } = bitRangeOf(node);
    const { little } = node;
    const isSigned = node.base.signed === true;
    const isBig = (node.base.bits ?? Infinity) > WIDEST_NUMBER;
    const at = js`${start} + ${skip}`;
    if (width === 64 && size === 8) return this.#get(isSigned ? js`getBigInt64` : js`getBigUint64`, at, 8, little);

    const bitsOf = (from: Code, length: number, low: number, count: number): Code =>
      js`(${this.#word(from, length, little)} << ${32 - low - count} ${isSigned ? js`>>` : js`>>>`} ${32 - count})`;
    if (size <= 4) return isBig ? js`BigInt(${bitsOf(at, size, shift, width)})` : bitsOf(at, size, shift, width);
    if (!isBig && width === size * 8) {
      const high = bitsOf(little ? js`${at} + 4` : at, size - 4, 0, width - 32);
      return js`(${high} * ${2 ** 32} + (${this.#word(little ? at : js`${at} + ${size - 4}`, 4, little)} >>> 0))`;
    }
    const parts = Array.from({ length: Math.ceil(size / 3) }, (_, i) => {
      const length = Math.min(3, size - 3 * i);
      const word = this.#word(js`${at} + ${little ? 3 * i : size - 3 * i - length}`, length, little);
      return js`BigInt(${word}) << ${24 * i}n`;
    });
    const exact = js`BigInt.${isSigned ? js`asIntN` : js`asUintN`}(${width}, (${joined(parts, js` | `)}) >> ${shift}n)`;
    return isBig ? exact : js`Number(${exact})`;
  }

  /** Gives up to four bytes as the low bits of a 32-bit integer. */
  #word(at: Code, size: number, little: boolean): Code {
    if (this.access === 'view' && size === 2) return js`view.getUint16(${at}, ${little})`;
    if (this.access === 'view' && size === 4) return js`view.getInt32(${at}, ${little})`;
    const parts = Array.from({ length: size }, (_, i) => js`bytes[${at} + ${i}] << ${8 * (little ? i : size - 1 - i)}`);
    return js`(${joined(parts, js` | `)})`;
  }

  /** Calls a method of `DataView`, on a copy of the bytes if there is no view. */
  #get(method: Code, at: Code, size: number, little: boolean): Code {
    if (this.access === 'view') return js`view.${method}(${at}, ${little})`;
    const copy = this.program.constant(scratch);
    const words = [0, 4].filter((offset) => offset < size);
    const stores = words.map(
      (offset) => js`${copy}.setInt32(${offset}, ${this.#word(js`${at} + ${offset}`, 4, true)}, true)`,
    );
    return js`(${joined(stores)}, ${copy}.${method}(0, ${little}))`;
  }
}

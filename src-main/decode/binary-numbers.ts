/** Makes the functions that read binary integers and floats from bytes. */
import { toInteger, type Integer } from '../layout/expression/arithmetic';
import { isComputed, type ScalarNode } from '../layout/plan';

export type NumberReader<T> = (view: DataView, at: number) => T;

/** Reads an integer or a float of fixed size, by its type's own `read` if there is one. */
export function numberReader(node: ScalarNode): NumberReader<Integer> {
  const { base, little, minBytes } = node;
  const { read } = base;
  return read ? inWordOrder(node, (view, at) => read(view, at, little, minBytes) as Integer) : integerReader(node);
}

/** Whether the bits at `bitRangeOf(node)`, in the order of `node.little`, are its value in an expression. */
export function isPlainInteger(node: ScalarNode): boolean {
  return node.base.kind === 'integer' && !node.wordsReversed && node.missing === null && !isComputed(node);
}

/** Lets a reader that knows only little-endian and big-endian read a number whose words are reversed. */
function inWordOrder<T>({ wordsReversed, minBytes }: ScalarNode, read: NumberReader<T>): NumberReader<T> {
  if (!wordsReversed) return read;
  // A reader may load a whole word at the number's last byte.
  const ordered = new DataView(new ArrayBuffer(minBytes + 4));
  return (view, at) => {
    for (let i = 0; i + 2 <= minBytes; i += 2) ordered.setUint16(i, view.getUint16(at + minBytes - 2 - i));
    return read(ordered, 0);
  };
}

/** Any integer or bit-field as `width` bits, `shift` up from the low end of the `size` bytes after `skip`. */
export interface BitRange {
  skip: number;
  size: number;
  shift: number;
  width: number;
}

export function bitRangeOf({ minBytes, bits, little }: ScalarNode): BitRange {
  if (!bits) return { skip: 0, size: minBytes, shift: 0, width: minBytes * 8 };
  const below = bits.shift >> 3;
  const shift = bits.shift & 7;
  const size = Math.ceil((shift + bits.width) / 8);
  return { skip: little ? below : minBytes - below - size, size, shift, width: bits.width };
}

/**
 * Gives the left shift that puts a range's top bit at the top of a word, for a range of up to four bytes that is read
 * as a whole word.
 */
export function wordShift({ size, shift, width }: BitRange, little: boolean): number {
  return (little ? 32 : size * 8) - shift - width;
}

/** Makes the reader of an integer. It may read a whole word, and so up to three bytes past the value. */
export function integerReader(node: ScalarNode): NumberReader<Integer> {
  return inWordOrder(node, bitsReader(node));
}

function bitsReader(node: ScalarNode): NumberReader<Integer> {
  const range = bitRangeOf(node);
  const { skip, size, shift, width } = range;
  const { little } = node;
  const { signed } = node.base;
  if (size <= 4) {
    const up = wordShift(range, little);
    const down = 32 - width;
    return signed
      ? (view, at) => (view.getInt32(at + skip, little) << up) >> down
      : (view, at) => (view.getInt32(at + skip, little) << up) >>> down;
  }
  const [top, step] = little ? [skip + size - 1, -1] : [skip, 1];
  const exact: NumberReader<Integer> = (view, at) => {
    let whole = 0n;
    for (let i = 0; i < size; i++) whole = (whole << 8n) | BigInt(view.getUint8(at + top + i * step));
    return toInteger((signed ? BigInt.asIntN : BigInt.asUintN)(width, whole >> BigInt(shift)));
  };
  if (width !== size * 8) return exact;
  const [lowAt, highAt] = little ? [skip, skip + size - 4] : [skip + size - 4, skip];
  const overlap = 64 - width;
  return (view, at) => {
    const high = view.getInt32(at + highAt, little);
    const value = (signed ? high >> overlap : high >>> overlap) * 2 ** 32 + view.getUint32(at + lowAt, little);
    return Number.isSafeInteger(value) ? value : exact(view, at);
  };
}

/** LEB128, as in DWARF: seven bits a byte, lowest first. */
export function readVarint(bytes: Uint8Array, from: number, to: number, signed: boolean): Integer {
  const isNegative = signed && (bytes[to - 1] & 0x40) !== 0;
  if (to - from <= 7) {
    let value = isNegative ? -1 : 0;
    for (let at = to - 1; at >= from; at--) value = value * 128 + (bytes[at] & 127);
    return value;
  }
  let value = isNegative ? -1n : 0n;
  for (let at = to - 1; at >= from; at--) value = value * 128n + BigInt(bytes[at] & 127);
  return toInteger(value);
}

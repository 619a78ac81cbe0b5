/** Seeded bit patterns and the edges of each kind of value, as records. */
import { seeded } from '../../support/random';

export const randomBytes = (length, seed = 1) => seeded(seed).bytes(length);
export const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
export const bytesOf = (array) => Buffer.from(array.buffer);

const around = (bits) => [bits - 1n, bits, bits + 1n];

/** 8 bytes each: powers of two and ten with their neighbours, and random numbers of every length, with both signs. */
export function integers(count) {
  const powers = [...range(0, 65).map((n) => 2n ** BigInt(n)), ...range(0, 20).map((n) => 10n ** BigInt(n))];
  const random = new BigUint64Array(randomBytes(count * 8).buffer).map((bits, i) => bits >> BigInt(i % 64));
  return bytesOf(BigInt64Array.from([...powers.flatMap(around), ...random].flatMap((value) => [value, -value])));
}

/** Every power of two and ten with its neighbours, subnormals, short decimals, and random bits. */
export function floats(width, count) {
  const [Floats, Bits, cast] =
    width === 64 ? [Float64Array, BigUint64Array, BigInt] : [Float32Array, Uint32Array, Number];
  const digits = new Uint32Array(randomBytes(count * 4, 2).buffer);
  const round = Floats.from([
    ...[0, -0, Infinity, -Infinity, NaN],
    ...range(-1074, 1024).map((n) => 2 ** n),
    ...range(-324, 309).map((n) => Number(`1e${n}`)),
    ...range(0, count / 4).map((i) => Number(`${digits[i] >>> (i % 32)}e${(i % 61) - 30}`)),
    ...range(0, count / 4).map((i) => (digits[i] * 2 ** 21 + i) * 2 ** ((i % 41) - 30)),
  ]);
  const edges = [...new Set(new Bits(round.buffer))].flatMap((bits) => around(BigInt(bits)));
  const all = Bits.from([...edges, ...range(0, 2000)].map(cast));
  return Buffer.concat([bytesOf(all), randomBytes((count * width) / 8)]);
}

const PIECES = [
  'Zq',
  'sixteen letters.',
  '  ',
  '25',
  'E5',
  ...'a ,;|"\'\\\n\r\t\x01\x1f\x7f=+-@1.eé§¦€漢\u2028\ufeff😀\0',
];

/** Fields of `size` bytes that hold all that needs quoting, guarding or escaping, and some invalid bytes. */
export function texts(size, count, encode = (text) => Buffer.from(text)) {
  const random = seeded(4);
  const encoded = PIECES.map((piece) => encode(piece));
  const piece = () => (random.chance(1 / 30) ? random.bytes(random.int(1, 2)) : random.pick(encoded));
  const field = () => {
    const pieces = Array.from({ length: random.int(0, random.pick([2, 4, 30])) }, piece);
    return Buffer.concat([...pieces, Buffer.alloc(size)], size);
  };
  return Buffer.concat(Array.from({ length: count }, field));
}

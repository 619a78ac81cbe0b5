import { expect, test } from 'vitest';
import { CRC_MODELS, crcNamed, crcOf, fletcher, sum, WIDEST_CRC, xor } from '../../../src-main/layout/checksums';
import { seeded } from '../../support/random';
import { hex } from '../../support/read';
import checks from './crc-checks.json';

const over = (checksum, bytes, from = 0, to = bytes.length) =>
  checksum(bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length), from, to);

/** The definition: polynomial division, one bit at a time. */
function bitwiseCrc({ width, poly, init, refin, refout, xorout }, bytes) {
  let register = init;
  for (const byte of bytes) {
    for (let i = 0; i < 8; i++) {
      const carry = (register >> BigInt(width - 1)) ^ BigInt((byte >> (refin ? i : 7 - i)) & 1);
      register = BigInt.asUintN(width, register << 1n) ^ (carry * poly);
    }
  }
  const digits = [...register.toString(2).padStart(width, '0')];
  return BigInt(`0b${(refout ? digits.reverse() : digits).join('')}`) ^ xorout;
}

test('every CRC of the catalogue gives its published check value', () => {
  const checkOf = (model) => over(crcOf(model), Buffer.from('123456789')).toString(16);
  const found = CRC_MODELS.map((model) => [model.name, checkOf(model).padStart(Math.ceil(model.width / 4), '0')]);
  expect(Object.fromEntries(found)).toEqual(checks);
});

test('a CRC is found by any of its names, in any letter case', () => {
  for (const model of CRC_MODELS) {
    for (const name of [model.name, ...model.aliases]) expect(crcNamed(name.toLowerCase())).toBe(model);
  }
  expect(crcNamed('crc-32').name).toBe('CRC-32/ISO-HDLC');
  expect(crcNamed('CRC-16/CCITT-FALSE').name).toBe('CRC-16/IBM-3740');
  expect(crcNamed('CRC-16/NONE')).toBeUndefined();
});

test('any parameters and any range give what division by the polynomial gives', () => {
  const random = seeded(1);
  for (let run = 0; run < 4 * WIDEST_CRC; run++) {
    const width = 1 + (run >> 2);
    const [poly, init, xorout] = [0, 1, 2].map(() => random.edgyBits(width));
    const model = { width, poly, init, refin: (run & 1) > 0, refout: (run & 2) > 0, xorout };
    const bytes = Uint8Array.from({ length: 50 }, () => random.int(0, 255));
    const from = random.int(0, 9);
    const to = random.int(from, 50);
    const expected = bitwiseCrc(model, bytes.subarray(from, to));
    expect(over(crcOf(model), bytes, from, to), `run ${run}`).toBe(expected < 2n ** 53n ? Number(expected) : expected);
  }
});

test('sum and xor cover exactly their range', () => {
  const random = seeded(2);
  const bytes = Uint8Array.from({ length: 600 }, () => random.int(128, 255));
  for (const to of [3, 4, 5, 6, 7, 8, 21, 600]) {
    const range = bytes.subarray(3, to);
    expect(over(sum, bytes, 3, to)).toBe(range.reduce((a, b) => a + b, 0));
    expect(over(xor, bytes, 3, to)).toBe(range.reduce((a, b) => a ^ b, 0));
  }
});

test("fletcher gives the last two bytes of UBX's poll for the receiver's version", () => {
  expect(over(fletcher, hex('b5 62 0a 04 00 00 0e 34'), 2, 6)).toBe(0x340e);
});

test('fletcher equals its definition at every length and alignment, also when every byte is 255', () => {
  for (const bytes of [Buffer.alloc(70_000, 255), Buffer.from(Array.from({ length: 300 }, (_, i) => i * 167))]) {
    for (const length of [...Array(200).keys(), bytes.length - 1]) {
      let a = 0;
      let b = 0;
      for (const byte of bytes.subarray(1, 1 + length)) b = (b + (a = (a + byte) % 256)) % 256;
      expect(over(fletcher, bytes, 1, 1 + length)).toBe(a + 256 * b);
    }
  }
});

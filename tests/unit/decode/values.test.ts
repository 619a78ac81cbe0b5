import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { needs } from '../../support/needs';
import { numpy, python } from '../../support/python';
import { seeded } from '../../support/random';
import { hex, readTable } from '../../support/read';

const column = (bytes, type, options = {}) => readTable(bytes, [['v', type, options]]).rows.map(([cell]) => cell);

const run = (script, input) =>
  execFileSync(python, ['-c', script], { input, maxBuffer: 2 ** 26 })
    .toString()
    .trimEnd()
    .split('\n');

describe('beside Python and numpy', needs(numpy), () => {
  const digitsOf = (text) => (/inf|nan/i.test(text) ? text.toLowerCase() : Number(text));

  test('every f16, and random f32 and f64, have the shortest digits at their own width', () => {
    const everyHalf = Buffer.from(Uint16Array.from({ length: 65_536 }, (_, bits) => bits).buffer);
    const powersOfTwo = Buffer.from(Uint32Array.from({ length: 256 }, (_, exponent) => exponent << 23).buffer);
    const noise = Buffer.concat([powersOfTwo, seeded(1).bytes(40_000)]);
    for (const [type, bytes] of [
      ['f16', everyHalf],
      ['f32', noise],
      ['f64', noise],
    ]) {
      const script = `import sys, numpy\nfor v in numpy.frombuffer(sys.stdin.buffer.read(), '<f${type.slice(1) / 8}'): print(numpy.format_float_scientific(v))`;
      expect(column(bytes, type).map(digitsOf)).toEqual(run(script, bytes).map(digitsOf));
    }
  });

  test.each(['s', 'ms', 'us', 'ns'])('times in unix-%s', (unit) => {
    const random = seeded(2);
    const most = { s: 36, ms: 46, us: 56, ns: 64 }[unit];
    const values = Array.from({ length: 2000 }, () => BigInt.asIntN(most, random.edgyBits(most)) | 1n);
    const bytes = Buffer.from(BigInt64Array.from(values).buffer);
    const script = `import sys, numpy\nfor v in numpy.frombuffer(sys.stdin.buffer.read(), '<M8[${unit}]'): print(str(v) + 'Z')`;
    expect(column(bytes, 'i64', { time: `unix-${unit}` })).toEqual(run(script, bytes));
  });

  test.each([
    'utf-8',
    'utf-16le',
    'utf-16be',
    'utf-32le',
    'ascii',
    'latin1',
    'windows-1252',
    'cp037',
    'cp500',
    'cp437',
  ])('any bytes as %s, with the invalid ones escaped', (encoding) => {
    const random = seeded(3);
    const likely = [0x41, 0x80, 0xa0, 0xbf, 0xc3, 0xd8, 0xdc, 0xe0, 0xed, 0xf0, 0xf4, 0x90];
    const byte = () => (random.chance(0.7) ? random.pick(likely) : random.int(1, 255));
    const bytes = Buffer.from(Array.from({ length: 16 * 400 }, byte));
    const script = `import sys, json, codecs
codecs.register_error('x', lambda e: (''.join('\\\\x%02X' % b for b in e.object[e.start:e.end]), e.end))
data = sys.stdin.buffer.read()
for i in range(0, len(data), 16): print(json.dumps(data[i:i + 16].decode('${encoding}', 'x')))`;
    expect(column(bytes, 'char[16]', { encoding })).toEqual(run(script, bytes).map((line) => JSON.parse(line)));
  });
});

test.each([
  ['f64', {}, '50 ef e2 d6 e4 1a 4b 44', '1e+21'],
  ['bf16', {}, '49 40', '3.14'],
  ['ibm32be', {}, 'c2 76 a0 00', '-118.625'],
  ['ibm32be', {}, '7f 10 00 00', String(16 ** 62)],
  ['i16', { scale: 0.01 }, 'fb ff', '-0.05'],
  ['u64', { scale: 1e-9 }, 'ff ff ff ff ff ff ff ff', '18446744073.709551615'],
  ['u8', { scale: 0.1, add: -40 }, '05', '-39.5'],
  ['u8', { scale: 1000 }, '05', '5000'],
  ['u8', { scale: 0.5 }, '05', '2.5'],
  ['f32', { scale: 2, add: 1 }, '00 00 c0 3f', '4'],
  ['i16', { display: 'hex' }, 'fe ff', '0xFFFE'],
  ['u8:3', { display: 'bin' }, '01', '0b001'],
  ['u8', { enum: { '0x10': 'A' }, display: 'hex' }, '11', '0x11'],
  ['i8', { enum: { '-1': 'NONE' } }, 'ff', 'NONE'],
  ['u8', { flags: { 1: 'A', 6: 'BOTH' } }, '03', 'A|0x02'],
  ['u8', { flags: { 1: 'A' } }, '00', '0'],
  ['u64', { time: 'filetime' }, '00 80 3e d5 de b1 9d 01', '1970-01-01T00:00:00.0000000Z'],
  ['i64', { time: 'dotnet' }, '01 00 00 00 00 00 00 00', '0001-01-01T00:00:00.0000001Z'],
  ['f64be', { time: 'ole' }, 'bf f4 00 00 00 00 00 00', '1899-12-29T06:00:00.000Z'],
  ['u32be', { time: 'dos' }, '58 5d bf 7d', '2024-02-29T23:59:58Z'],
  ['u32', { time: 'dos' }, '00 00 00 00', '0'],
  ['f64be', { time: 'unix-s' }, '3f f8 00 00 00 00 00 00', '1970-01-01T00:00:01.500Z'],
  ['u32', { time: 'unix-s', add: 946684800 }, '01 00 00 00', '2000-01-01T00:00:01Z'],
  ['i64', { time: 'unix-ms' }, '00 00 dc c2 08 b2 1e 00', '+275760-09-13T00:00:00.000Z'],
  ['packed[11]', {}, '12 34 56 78 90 12 34 56 78 90 1d', '-123456789012345678901'],
  ['packed[2]', {}, '1a 3c', 'invalid(1a3c)'],
  ['zoned[3]', { scale: 0.01 }, 'f1 f2 d3', '-1.23'],
  ['zoned[3]', {}, '31 32 4c', '-123'],
  ['digits[4]', {}, '60 f1 f2 f3', '-123'],
  ['digits[4]', {}, '31 32 33 2d', '-123'],
  ['digits[3]', { scale: 0.01 }, 'd1 f2 f3', '-1.23'],
  ['digits[3]', {}, '4e 32 33', '-523'],
  ['digits[3]', {}, '4e f2 f3', '23'],
  ['digits[4]', {}, '40 40 f7 40', '7'],
  ['digits[2]', {}, '40 40', null],
  ['digits[3]', {}, '2d 31 2d', 'invalid(2d312d)'],
  ['digits[3]', {}, 'f1 4b f2', 'invalid(f14bf2)'],
  ['edited[13]', {}, Buffer.from('$**1,234.50CR').toString('hex'), '-1234.50'],
  ['edited[6]', { encoding: 'cp037' }, 'f3 f0 f5 4b f0 d3', '-305.03'],
  ['edited[5]', {}, Buffer.from('12,50').toString('hex'), '12,50'],
  ['bigintbe[9]', {}, 'ff 00 00 00 00 00 00 00 00', String(-(2n ** 64n))],
  ['ubigint[9]', {}, '01 00 00 00 00 00 00 00 ff', String(255n * 2n ** 64n + 1n)],
  ['ibm64be', {}, '41 32 43 f6 a8 88 5a 30', '3.141592653589793'],
  ['ibm64', {}, '00 00 00 00 00 a0 76 c2', '-118.625'],
  ['char[6]', { encoding: 'cp037', trim: 'controls' }, '00 c1 00 c2 40 ff', 'A B'],
  ['number[8]', {}, '20 2b 30 31 2e 35 30 20', '1.50'],
  ['number[2]', {}, '20 20', null],
  ['sleb128', {}, '80 80 80 80 80 80 80 80 80 7f', '-9223372036854775808'],
  ['cstring', { encoding: 'utf-16be' }, '00 41 d8 3d de 00 00 00', 'A😀'],
  ['char[4]', { encoding: 'shift_jis' }, '82 a0 82 ff', 'あ\\x82\\xFF'],
  ['char[3]', {}, 'ef bb bf', '\ufeff'],
  ['bool', {}, '02', 'true'],
  ['ipv4', {}, 'c0 a8 00 01', '192.168.0.1'],
  ['mac', {}, '00 1b 63 84 45 e6', '00:1b:63:84:45:e6'],
  ['guid', {}, '28 73 2a c1 1f f8 d2 11 ba 4b 00 a0 c9 3e c9 3b', 'c12a7328-f81f-11d2-ba4b-00a0c93ec93b'],
  ['u128', { scale: 0.1 }, `01${'00'.repeat(14)}80`, '17014118346046923173168730371588410572.9'],
])('%s %j: %s is %s', (type, options, bytes, text) => {
  expect(column(hex(bytes), type, options)).toEqual([text]);
});

import { expect, test } from 'vitest';
import { importC, toCStruct, toNumpyDtype } from '../../../src-main/c-import';
import { needs } from '../../support/needs';
import { numpy, python } from '../../support/python';
import { seeded } from '../../support/random';
import { hex, readTable } from '../../support/read';
import { layoutOf, planOf, refusal } from './imported';
import { randomStructs } from './random-structs';
import { compileAndRun, run, scratchFolder, skipWithoutGcc } from './toolchain';

const folder = scratchFolder();
const STRICT = ['-std=c11', '-Wall', '-Wextra', '-pedantic', '-Werror'];

const MIXED = {
  size: 40,
  record: [
    ['id', 'u16', { note: 'Counts up' }],
    ['', 'pad[1]'],
    [
      'pos',
      [
        ['x', 'i8'],
        ['y', 'f32'],
      ],
      { count: 2 },
    ],
    ['mode', 'u16:3'],
    ['level', 'i16:5'],
    ['name', 'char[3]'],
    ['twice', 'calc', { value: 'id * 2' }],
    ['never', 'u64', { if: '0' }],
    ['grid', 'u8[2][2]'],
    ['port', 'u16be'],
    ['odd', 'u24'],
    ['low', 'u8', { at: 0 }],
    ['big', 'i64', { at: 28 }],
  ],
};
const BYTES = hex(`0201 00 ff 0000c03f 07 000020c1 f500 616200 01020304 1f90 010203 00 feffffffffffff7f 00000000`);

const HOSTILE = [
  'int',
  '2x',
  'a b',
  'a_b',
  'größe',
  '温度',
  '__LINE__',
  'linux',
  'INT8_MAX',
  'padding',
  '*/ x; /*',
  '"\'\\',
  'x\n#error',
  '??/',
];
const NOTE = '*/ #error /* \n raise SystemExit(1)\r\u2028\0 ??/ \\';
const hostile = [...HOSTILE.map((name) => [name, 'u8', { note: NOTE, unit: NOTE, enum: { 1: NOTE } }]), ['', 'pad[1]']];

test('the C struct reads the same values in gcc', (context) => {
  skipWithoutGcc(context, folder);
  const main = `#include <stdio.h>
    int main(void) {
      struct record r;
      if (fread(&r, sizeof r, 1, stdin) != 1) return 1;
      printf("%d %d %g %d %g %d %d %s %d %x %d %d %lld", r.id, r.pos[0].x, r.pos[0].y, r.pos[1].x, r.pos[1].y, r.mode,
        r.level, r.name, r.grid[1][0], r.port, r.odd[2], r.low, (long long)r.big);
    }`;
  const source = toCStruct(planOf(MIXED));
  expect(compileAndRun(folder, source + main, STRICT, BYTES)).toBe(
    '258 -1 1.5 7 -10 5 -2 ab 3 901f 3 2 9223372036854775806',
  );
  expect(source).toMatch(/port;.*big-endian/);
  expect(source).toContain('id; /* Counts up */');
});

test.for(['little', 'big'] as const)('generated %s-endian structs come back from C as they were', (endian, context) => {
  skipWithoutGcc(context, folder);
  const { header, structs } = randomStructs(seeded(5), 60, { longs: false, pointers: true, unionBits: true });
  const imported = importC(header, { abi: 'sysv64', endian });
  const bytes = seeded(1).bytes(2 ** 14);
  const sources = structs.map(({ name }) => {
    const layout = imported.layout(name);
    const source = toCStruct(planOf(layout));
    const cells = (of: unknown) => {
      const { names, rows } = readTable(bytes.subarray(0, planOf(layout).stride!), of, { raw: true });
      return Object.fromEntries(names.map((column, i) => [column, rows[0][i]]));
    };
    const order = source.includes('big-endian machine') ? 'big' : 'little';
    const again = cells(layoutOf(source, { struct: 'record', endian: order }));
    const renamed = Object.entries(again).map(([column, cell]) => [column.replace(/(m\d+)_(\d)/g, '$1[$2]'), cell]);
    expect(Object.fromEntries(renamed), source).toMatchObject(cells(layout));
    return source.replaceAll('struct record', `struct ${name}`);
  });
  compileAndRun(folder, `${sources.join('')}int main(void) {}`, STRICT);
});

test('names and notes stay text in C', (context) => {
  skipWithoutGcc(context, folder);
  const main = 'int main(void) { return sizeof(struct record) != 15 || __builtin_offsetof(struct record, a_b) != 3; }';
  for (const flags of [STRICT, ['-Wall', '-Werror']]) compileAndRun(folder, toCStruct(planOf(hostile)) + main, flags);
});

function inNumpy(layout: unknown, expression: string, bytes: Uint8Array) {
  const script = `${toNumpyDtype(planOf(layout))}\nimport json, sys
r = np.frombuffer(sys.stdin.buffer.read(), record)[0]
print(json.dumps(${expression}, default=lambda x: x.tolist()))`;
  return JSON.parse(run(python!, ['-c', script], bytes));
}

test('the dtype reads the same values in numpy, and keeps names as text', needs(numpy), () => {
  const values = `[r['id'], r['pos'], r['mode_bits'], r['name'].decode(), r['grid'], r['port'], bytes(r['odd']).hex(), r['low'], str(r['big'])]`;
  expect(inNumpy(MIXED, values, BYTES)).toEqual([
    258,
    [
      [-1, 1.5],
      [7, -10],
    ],
    0xf5,
    'ab',
    [
      [1, 2],
      [3, 4],
    ],
    8080,
    '010203',
    2,
    '9223372036854775806',
  ]);
  expect(toNumpyDtype(planOf(MIXED))).toContain('mode = x >> 0 & 0x7; level = x >> 3 & 0x1f, signed');
  expect(inNumpy(hostile, 'record.names', new Uint8Array(15))).toEqual(HOSTILE);
  expect(inNumpy([['wave', 'i16[5000]']], `r['wave'].shape`, new Uint8Array(10_000))).toEqual([5000]);
});

test('tagged records of one size become a union', () => {
  const layout = {
    size: 5,
    record: [
      ['tag', 'u8'],
      ['n', 'i32', { at: 1, if: 'tag == 0' }],
      ['x', 'f32', { at: 1, if: 'tag == 1' }],
    ],
  };
  expect(toCStruct(planOf(layout))).toMatch(/uint8_t tag;\s+union {\s+int32_t n;\s+float x;\s+};/);
});

test.each([toCStruct, toNumpyDtype])('a layout that varies is refused, with the field', (generate) => {
  expect(
    refusal(() =>
      generate(
        planOf([
          ['n', 'u8'],
          ['data', 'bytes[n]'],
        ]),
      ),
    ).message,
  ).toContain('The size of "data" varies');
});

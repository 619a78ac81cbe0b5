/** Generated structs, laid out by real compilers. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importC, type ImportOptions } from '../../../src-main/c-import';
import { fuzzRuns, seeded } from '../../support/random';
import { readTable } from '../../support/read';
import { planOf } from './imported';
import { type Dialect, type Leaf, randomStructs } from './random-structs';
import { compileAndRun, COMPILERS, run, scratchFolder, skipUnlessRuns, skipWithoutGcc } from './toolchain';

const folder = scratchFolder();
const BATCH = 200;
const ALL: Dialect = { longs: true, pointers: true, unionBits: true };

function* batches(dialect: Dialect, usualCount: number) {
  const count = fuzzRuns(usualCount);
  for (let done = 0; done < count; done += BATCH) {
    yield randomStructs(seeded(done + 1), Math.min(BATCH, count - done), dialect);
  }
}

const NATIVE: [string, ImportOptions, string[], Dialect][] = [
  ['sysv64', { abi: 'sysv64' }, [], ALL],
  ['msvc64', { abi: 'msvc64' }, ['-mms-bitfields'], { ...ALL, longs: false }],
  [
    'big-endian',
    { abi: 'sysv64', endian: 'big' },
    ['-fsso-struct=big-endian'],
    { ...ALL, longs: false, pointers: false },
  ],
];

function printer(struct: string, { path, kind }: Leaf) {
  const offset = kind === 'bits' ? '0' : `__builtin_offsetof(${struct}, ${path})`;
  if (kind === 'float') return `real(${offset}, p->${path});`;
  const value = { opaque: '0', pointer: `(unsigned long)p->${path}` }[kind as string] ?? `p->${path}`;
  return `whole(${offset}, ${value} < 0, ${value});`;
}

test.for(NATIVE)('offsets and values agree with gcc: %s', ([, options, flags, dialect], context) => {
  skipWithoutGcc(context, folder);
  const bytes = seeded(7).bytes(2 ** 16);
  for (const { header, structs } of batches(dialect, 120)) {
    const calls = structs.map(({ name, leaves }) => {
      const prints = leaves.map((leaf) => printer(name, leaf)).join('\n');
      return `{ ${name} *p = (void *)bytes; printf("%d", (int)sizeof *p); ${prints} printf("\\n"); }`;
    });
    const source = `${header}
      int printf(const char *, ...); long read(int, void *, unsigned long);
      static _Alignas(64) char bytes[${bytes.length}];
      static void real(int at, double x) { printf(" %d=%.17g", at, x); }
      static void whole(int at, int negative, long long x) { printf(negative ? " %d=%lld" : " %d=%llu", at, x); }
      int main(void) { for (int n = 0; n < sizeof bytes;) n += read(0, bytes + n, sizeof bytes - n); ${calls.join('\n')} }`;
    const lines = compileAndRun(folder, source, ['-w', ...flags], bytes).split('\n');

    const imported = importC(header, options);
    structs.forEach(({ name, text, leaves }, index) => {
      const [size, ...printed] = lines[index].split(' ');
      const layout = imported.layout(name);
      const { stride, columns } = planOf(layout);
      expect(stride, text).toBe(Number(size));
      const { names, rows } = readTable(bytes.subarray(0, stride!), layout, { raw: true });
      const shown = (i: number, offset: unknown, value: string) => {
        const { kind } = leaves[i];
        const float = Number(value.replace('inf', 'Infinity'));
        const exact = kind === 'float' ? (columns[i].size === 4 ? Math.fround(float) : float) : value;
        return `${kind === 'bits' ? '' : offset} ${kind === 'opaque' ? '' : exact}`;
      };
      expect(names, text).toEqual(leaves.map((leaf) => leaf.path));
      const ours = names.map((path, i) => `${path} ${shown(i, columns[i].offset, rows[0][i]!)}`);
      expect(ours, text).toEqual(
        printed.map((pair, i) => `${names[i]} ${shown(i, ...(pair.split('=') as [string, string]))}`),
      );
    });
  }
});

test('a struct of the other byte order keeps its pointers as gcc does', (context) => {
  skipWithoutGcc(context, folder);
  const header = 'struct __attribute__((scalar_storage_order("big-endian"))) s { void *p, *q[1]; unsigned long n; };';
  const source = `#include <stdio.h>
    ${header}
    int main(void) { struct s v; fread(&v, sizeof v, 1, stdin); printf("%lu,%lu,%lu", v.p, v.q[0], v.n); }`;
  const bytes = seeded(7).bytes(24);
  const { rows } = readTable(bytes, importC(header, { abi: 'sysv64' }).layout('s'), { raw: true });
  expect(rows[0].join()).toBe(compileAndRun(folder, source, ['-w'], bytes));
});

const MICROSOFT: Dialect = { ...ALL, declspec: true, unionBits: false };

const CROSS: [string, ImportOptions, string[], Dialect][] = [
  ...(['i386', 'esp32', 'arm32', 'riscv32', 'arm64'] as const).map((abi) => [abi, { abi }, COMPILERS[abi], ALL]),
  ...(['msvc64', 'msvc32'] as const).map((abi) => [abi, { abi }, COMPILERS[abi], MICROSOFT]),
  ['avr', { abi: 'avr' }, COMPILERS.avr, { ...ALL, shortInt: true }],
  ['arm32 by gcc', { abi: 'arm32' }, ['arm-none-eabi-gcc'], ALL],
  ['big-endian arm32', { abi: 'arm32', endian: 'big' }, [...COMPILERS.arm32, '-mbig-endian'], ALL],
];

/**
 * Not every machine runs such code, so nothing is run. Offsets become assertions. For values, the compiler makes a
 * constant struct with one member set, and stores beside it what it reads back from that member.
 */
test.for(CROSS)(
  'offsets and values agree with a cross-compiler: %s',
  ([, options, [compiler, ...flags], dialect], context) => {
    const object = join(folder, 'cross.o');
    const args = [...flags, '-w', '-c', '-x', 'c', '-', '-o', object];
    skipUnlessRuns(context, compiler, args, '');
    const random = seeded(7);
    for (const { header, structs } of batches(dialect, 60)) {
      const imported = importC(header, options);
      const checks = structs.map(({ name, text, leaves }) => {
        const layout = imported.layout(name);
        const { stride, columns } = planOf(layout);
        expect(
          columns.map((column) => column.name),
          text,
        ).toEqual(leaves.map((leaf) => leaf.path));
        return { name, text, leaves, layout, stride: stride!, columns };
      });
      const lines = checks.flatMap(({ name, text, leaves, stride, columns }) => {
        const holds = (test: string) => `_Static_assert(${test}, "${text.replaceAll('\n', ' ')}");`;
        const members = leaves.map(({ path, kind, cut }, i) => {
          const id = `${name}_${i}`;
          const value = kind === 'float' ? `${random.int(-9999, 9999)}.25` : `0x${random.bytes(8).toString('hex')}ULL`;
          const set = `{ .${path} = ${kind === 'pointer' ? '(void *)(__UINTPTR_TYPE__)' : ''}${value} }`;
          // gcc folds a member of a named constant, and clang one of a literal.
          const constant = compiler.startsWith('clang') ? `(${name})${set}` : `c${id}`;
          // avr-gcc is too old for either, so there the value is converted as storing it in the member does.
          const converted = cut
            ? `(${cut.type})(${value} << ${cut.bits}) >> ${cut.bits}`
            : `(__typeof__(c${id}.${path}))${value}`;
          const stored = compiler === 'avr-gcc' ? converted : `(${constant}).${path}`;
          const read = kind === 'pointer' ? `(__UINTPTR_TYPE__)${value}` : stored;
          return `${kind === 'bits' ? '' : holds(`__builtin_offsetof(${name}, ${path}) == ${columns[i].offset}`)}
          static const ${name} c${id} = ${set};
          const struct { char mark[48]; double real __attribute__((aligned(8))); long long whole __attribute__((aligned(8))); ${name} s; } m${id} = { "<${id}>", ${read}, ${read}, ${set} };`;
        });
        return [holds(`sizeof(${name}) == ${stride}`), ...members];
      });
      run(compiler, args, header + lines.join('\n'));

      const bytes = readFileSync(object);
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const little = options.endian !== 'big';
      for (const { name, text, leaves, layout, stride } of checks) {
        const starts = leaves.map((_, i) => bytes.indexOf(`<${name}_${i}>`) + 64);
        const { rows } = readTable(Buffer.concat(starts.map((at) => bytes.subarray(at, at + stride))), layout, {
          raw: true,
        });
        leaves.forEach(({ path, kind }, i) => {
          if (kind === 'opaque') return;
          const real = view[dialect.shortInt ? 'getFloat32' : 'getFloat64'](starts[i] - 16, little);
          const whole = view.getBigInt64(starts[i] - 8, little);
          const expected = kind === 'float' ? real : real < 0 ? whole : BigInt.asUintN(64, whole);
          expect(rows[i][i], `${path} of ${text}`).toBe(String(expected));
        });
      }
    }
  },
);

/** Generated C++ classes, the standard library's types and the platforms' types, laid out by real compilers. */
import { spawnSync } from 'node:child_process';
import { expect, test, type TestContext } from 'vitest';
import { type Abi, importC } from '../../../src-main/c-import';
import { fuzzRuns, seeded } from '../../support/random';
import { CPP_IDIOMS } from './cpp-idioms';
import { planOf } from './imported';
import { randomClasses } from './random-classes';
import { COMPILERS, skipUnlessRuns } from './toolchain';

/** The compiler checks an assertion for the size of each struct and for the offset of each of its columns. */
function expectAgreement(context: TestContext, [compiler, ...flags]: string[], header: string, checks: string[]) {
  const args = [...flags, '-w', '-std=gnu++14', '-fno-access-control', '-fsyntax-only', '-x', 'c++', '-'];
  if (header.includes('<optional>')) args.push('-std=gnu++17');
  skipUnlessRuns(context, compiler, args, header.match(/^#include.*$/gm)?.join('\n') ?? '');
  const { stderr, status } = spawnSync(compiler, args, { input: header + checks.join('\n'), encoding: 'utf8' });
  expect(stderr.match(/^.*error.*$/m)?.[0]).toBeUndefined();
  expect(status).toBe(0);
}

function checksOf(name: string, layout: unknown, text = name, isChecked = (_path: string) => true) {
  const { stride, columns } = planOf(layout);
  const holds = (claim: string) => `static_assert(${claim}, "${claim} in ${text.replaceAll('\n', ' ')}");`;
  const offsets = columns
    .filter((column) => isChecked(column.name) && !column.type.includes(':'))
    .map((column) => holds(`__builtin_offsetof(${name}, ${column.name}) == ${column.offset}`));
  return [holds(`sizeof(${name}) == ${stride}`), ...offsets];
}

test.for(Object.entries(COMPILERS) as [Abi, string[]][])(
  'classes agree with a compiler: %s',
  ([abi, command], context) => {
    // Before version 16, clang packs members that are not POD, where g++ does not.
    const packedAttribute = command[0] !== 'clang';
    for (let seed = 1; seed <= fuzzRuns(1); seed++) {
      const { header, classes } = randomClasses(seeded(seed), 80, { packedAttribute });
      const imported = importC(header, { abi });
      const checks = classes.flatMap(({ name, text, paths }) => {
        try {
          const layout = imported.layout(name);
          expect(
            planOf(layout).columns.map((column) => column.name),
            text,
          ).toEqual(paths);
          return checksOf(name, layout, text);
        } catch (error) {
          expect(String(error), text).toMatch(/no members to show|beside an empty base/);
          return [];
        }
      });
      expect(checks.length).toBeGreaterThan(100);
      expectAgreement(context, command, header, checks);
    }
  },
);

const LIBRARY = `#include <array>
#include <atomic>
#include <bitset>
#include <chrono>
#include <complex>
#include <cstdint>
#include <optional>
#include <utility>
using namespace std::chrono;
enum class Side : std::uint16_t { Buy };
struct Kinds {
  char a; std::array<std::array<std::int16_t, 3>, 2> grid;
  char b; milliseconds lag;
  char c; duration<float, std::milli> took;
  char d; steady_clock::time_point at;
  char e; time_point<system_clock, duration<std::int32_t>> day;
  char f; std::pair<char, double> pair;
  char g; std::optional<float> maybe;
  char h; std::atomic<std::uint64_t> count;
  char i; std::bitset<70> flags;
  char j; std::complex<float> iq;
  char k; std::underlying_type_t<Side> side;
  char l; std::conditional<sizeof(long) == 8, char, int>::type either;
  char m; std::byte raw;
  char n; std::int_fast16_t fast;
  char o;
};
struct __attribute__((packed)) Tight { char a; std::array<int, 2> pod; char b; seconds not_pod; char c; };
`;

test("the standard library's types agree with g++", (context) => {
  const abi = 'sysv64';
  const imported = importC(LIBRARY, { abi });
  const checks = ['Kinds', 'Tight'].flatMap((name) =>
    checksOf(name, imported.layout(name), name, (path) => /^\w+$/.test(path)),
  );
  expectAgreement(context, COMPILERS[abi], LIBRARY, checks);
});

const PLATFORM = `#include <stddef.h>
#include <stdint.h>
#include <time.h>
struct s { char a; time_t when; char b; struct tm day; char c; size_t n; char d; wchar_t w; char e; uint_fast8_t f8;
  char f; int_fast16_t f16; char g; int32_t i; char h; ptrdiff_t p; char j; };
`;

test.for([
  ['sysv64', COMPILERS.sysv64],
  ['i386', COMPILERS.i386],
  ['avr', COMPILERS.avr],
  ['arm32', ['arm-none-eabi-gcc']],
] as [Abi, string[]][])("the C library's types agree with its headers: %s", ([abi, command], context) => {
  expectAgreement(context, command, PLATFORM, checksOf('s', importC(PLATFORM, { abi }).layout('s')));
});

test('the idioms of C++ firmware have their columns, where g++ puts them', (context) => {
  const includes = '#include <stddef.h>\n#include <stdint.h>\n';
  const checks = CPP_IDIOMS.map(([source, columns], index) => {
    const layout = importC(includes + source, { abi: 'sysv64', fileName: 'log.hpp' }).layout('S');
    expect(layout.note, source).toSatisfy((note) => note === undefined || note.includes('is not POD'));
    expect(
      planOf(layout).columns.map(({ name }) => name),
      source,
    ).toEqual(columns.split(' '));
    // Each idiom gets a namespace of its own, which then stands for the global one.
    const moved = source.replace(/(?<![\w>])::(?=\w)/g, `idiom${index}::`);
    return `namespace idiom${index} {\n${moved}\n${checksOf('S', layout).join('\n')}\n}`;
  });
  expectAgreement(context, COMPILERS.sysv64, includes, checks);
});

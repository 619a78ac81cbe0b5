import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ABIS, C_LIMITS, importC, toCStruct, toNumpyDtype } from '../../../src-main/c-import';
import { BytegridError } from '../../../src-main/messages/errors';
import { fuzzRuns, seeded } from '../../support/random';
import { CPP_IDIOMS } from './cpp-idioms';
import { headers, layoutOf, planOf, refusal, summary } from './imported';
import { randomClasses } from './random-classes';
import { randomStructs } from './random-structs';

const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');
const inArray = (length: string) => `struct s { char a[${length}]; };`;
const NESTING = '200 levels of nesting';
const EXPANSION = 'made by macro expansion';

test.each([
  ['size', () => ' '.repeat(16_000_001), '16,000,000 characters'],
  ['brackets', () => inArray(`${'('.repeat(9999)}1${')'.repeat(9999)}`), NESTING],
  ['signs', () => inArray(`${'~'.repeat(9999)}1`), NESTING],
  ['choices', () => inArray(`${'0?1:'.repeat(9999)}1`), NESTING],
  ['sizeof', () => inArray(`${'sizeof(char['.repeat(9999)}1${'])'.repeat(9999)}`), NESTING],
  ['structs', () => `${'struct s {'.repeat(9999)}${'} m;'.repeat(9999)}`, NESTING],
  ['declarators', () => `int ${'(*'.repeat(9999)}p${')'.repeat(9999)};`, NESTING],
  ['dimensions', () => `typedef int t0;${lines(9999, (i) => `typedef t${i} t${i + 1}[1];`)}`, NESTING],
  ['#if', () => '#if 1\n'.repeat(9999), NESTING],
  ['macro calls', () => `#define F(x) x\n${'F('.repeat(999)}${')'.repeat(999)}`, NESTING],
  ['doubling macros', () => `${lines(60, (i) => `#define M${i} M${i + 1} M${i + 1}`)}\n#define M60\nM0`, EXPANSION],
  ['doubling words', () => `#define G(x) x##x\n#define F(x) G(x)\n${'F('.repeat(60)}a${')'.repeat(60)}`, EXPANSION],
  ['namespaces', () => 'namespace a {'.repeat(9999), NESTING],
  [
    'template arguments',
    () => `template <class T> struct b { T v; }; ${'b<'.repeat(300)}int${' >'.repeat(300)} x;`,
    NESTING,
  ],
  ['base classes', () => `struct t0 { int a; };${lines(999, (i) => `struct t${i + 1} : t${i} {};`)}`, NESTING],
  [
    'doubling templates',
    () =>
      `template <int N> struct t { t<N * 2> a; t<N * 2 + 1> b; void f() { ${'0;'.repeat(999)} } }; struct s { t<1> a; };`,
    'instances of templates',
  ],
  ['an include of itself', () => '#include "self.h"', '64 levels of #include'],
  ['many includes', () => '#include "empty.h"\n'.repeat(10_001), '10,000 #include lines'],
  [
    'a chain of structs',
    () => `typedef int t0;${lines(99, (i) => `typedef struct { t${i} m; } t${i + 1};`)}`,
    '32 levels',
  ],
  [
    'doubling structs',
    () => `typedef int t0;${lines(30, (i) => `typedef struct { t${i} a, b; } t${i + 1};`)}`,
    '131,072 fields',
  ],
  [
    'a large enum used often',
    () => `enum e {${lines(5000, (i) => `E${i},`)}}; struct s {${lines(999, (i) => `enum e m${i};`)}};`,
    'characters in a layout',
  ],
])('past a limit: %s', (_, text, limit) => {
  const readInclude = headers({ 'self.h': '#include "self.h"', 'empty.h': '' });
  const { message, place } = refusal(() => layoutOf(text(), { readInclude }));
  expect(message).toContain('limit of');
  expect(message).toContain(limit);
  expect(place.range).toBeDefined();
});

test('the manual lists every limit', () => {
  const manual = readFileSync(new URL('../../../docs/c-import.md', import.meta.url), 'utf8').replace(/ +/g, ' ');
  for (const { most, of } of Object.values(C_LIMITS))
    expect(manual).toContain(`| ${of} | ${most.toLocaleString('en')} |`);
});

test('long chains that are not nested have no limit', () => {
  const macros = `${lines(20_000, (i) => `#define M${i} M${i + 1}`)}\n#define M20000 1\n`;
  const types = `typedef char t0;${lines(20_000, (i) => `typedef t${i} t${i + 1};`)}`;
  expect(summary(`${macros}${types} struct s { t20000 a[M0${' + 1'.repeat(20_000)}]; };`)).toBe(
    'a char[20001] @0 = 20001',
  );
});

const PIECES = [
  ...'{ } ( ) [ ] ; , : :: * = < > >> ~ auto decltype virtual @ FAR ... # ## \\ " \' /* */ // - ? 0 1 64 0x 99999999999999999999 é \0 s0 N M(1) M M( F(,)'.split(
    ' ',
  ),
  ...'struct union enum class typedef sizeof offsetof const static using template operator namespace extern void'.split(
    ' ',
  ),
  ...'__attribute__ __packed __declspec _Alignas aligned mode _Pragma __pragma _Static_assert defined constructor'.split(
    ' ',
  ),
  ...[
    'if',
    'ifndef',
    'if !defined',
    'include <x.h>',
    'if M(',
    'if U(1)',
    'ifdef',
    'else',
    'elif',
    'endif',
    'undef N',
    'error',
    'include "self.h"',
    'include',
    'pragma',
  ].map((name) => `\n#${name} `),
  ...['pack(', 'pack(pop)', 'push_macro', 'pop_macro("N")'].map((text) => `\n#pragma ${text}\n`),
  ...['', 'M(', 'M(x) #x x##', 'M(...) ,##__VA_ARGS__', 'F(a,b) a##b M', 'N N N', 'int'].map(
    (text) => `\n#define ${text}\n`,
  ),
  '\n',
];

test('damaged headers give a usable layout or an error of ours', () => {
  const readInclude = headers({ 'self.h': '#pragma once\n#include "self.h"\nstruct inner { int a; };' });
  let layouts = 0;
  for (let seed = 0; seed < fuzzRuns(300); seed++) {
    const random = seeded(seed);
    const header = random.pick([
      () => randomStructs(random, 2, { longs: true, pointers: true, unionBits: true }).header,
      () => randomClasses(random, 4, { packedAttribute: true }).header,
      () => random.pick(CPP_IDIOMS)[0],
    ])();
    const words = header.split(/(?<=[^\w])|(?=[^\w])/);
    for (let edits = random.int(1, 8); edits > 0; edits--) {
      const added = Array.from(
        { length: random.int(0, 3) },
        () => ` ${random.pick(random.chance(1 / 4) ? words : PIECES)} `,
      );
      words.splice(random.int(0, words.length - 1), random.pick([0, 0, 1, 3, 30]), ...added);
    }
    const text = words.join('');
    const survives = <T>(work: () => T) => {
      try {
        return work();
      } catch (error) {
        expect(error, text).toBeInstanceOf(BytegridError);
        expect((error as BytegridError).place.range?.to, text).toBeLessThanOrEqual(text.length);
      }
    };
    const imported = survives(() => importC(text, { abi: random.pick(ABIS), readInclude }));
    for (const name of imported?.structs ?? []) {
      const layout = survives(() => imported!.layout(name));
      if (!layout) continue;
      expect(() => [toCStruct, toNumpyDtype].map((generate) => generate(planOf(layout))), text).not.toThrow();
      layouts++;
    }
  }
  expect(layouts).toBeGreaterThan(0);
});

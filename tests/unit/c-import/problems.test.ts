/** What is not understood gets its place, spoils only what depends on it, and never gives an offset. */
import { expect, test } from 'vitest';
import { importC } from '../../../src-main/c-import';
import { headers, layoutOf, refusal, summary } from './imported';

/** In each, `bad` is spoiled, and ‸ marks the place that the error must give. */
test.each([
  ['struct bad { ‸mystery_t a; };', 'mystery_t'],
  ['struct bad { int a[‸COUNT]; };', '"COUNT" is not defined'],
  ['struct bad { int a[‸1.5]; };', 'not a whole number'],
  ['struct bad { int a[‸-1]; };', '-1 elements'],
  ['struct bad { int a[1 ‸/ 0]; };', 'zero'],
  ['struct bad { char a[‸1LL << 60]; };', 'larger than any file'],
  ['struct bad { int a ‸int b; };', 'Expected ";"'],
  ['struct bad { int ‸a : 33; };', '1 to 32 bits'],
  ['struct bad { float ‸a : 3; };', 'integer'],
  ['struct bad { struct later ‸a; };', 'struct later'],
  ['struct bad { struct bad ‸self; };', 'struct bad'],
  ['struct bad { int a; union { int ‸a; }; };', 'already a member'],
  ['struct ‸bad { };', 'no members'],
  ['struct bad { int a; ‸FIELDS(x) };', 'FIELDS'],
  ['struct bad { int a; ‸FIELDS(x); };', 'FIELDS'],
  ['struct bad { int a; ‸fields(x); };', 'fields'],
  ['struct bad { int a; ‸COMMON_FIELDS; };', 'COMMON_FIELDS'],
  ['struct bad { char c; int ‸RESERVED(4); };', 'RESERVED'],
  ['struct bad { char c; ‸ALIGN8 int *a; };', 'ALIGN8'],
  ['struct bad { char c; int a ‸ALIGN(8); };', 'ALIGN'],
  ['struct bad { char c; int a; } ‸PACKED;', 'PACKED'],
  ['struct bad { char c; int a; } ‸MY_ATTR;', 'MY_ATTR'],
  ['struct bad { char c; int a; } ‸ALIGN(8);', 'ALIGN'],
  ['struct bad { struct { char c; int a; } ‸PACKED; };', 'PACKED'],
  ['typedef struct { char c; int a; } ‸PACKED bad;', 'PACKED'],
  ['typedef struct { char c; int a; } bad ‸PACKED;', 'PACKED'],
  ['typedef struct ‸PACKED { char c; int a; } bad;', 'PACKED'],
  ['struct ‸TIGHT bad { char c; int a; };', 'TIGHT'],
  ['typedef ‸TIGHT struct { char c; int a; } bad;', 'TIGHT'],
  ['‸TIGHT struct bad { char c; int a; };', 'TIGHT'],
  ['‸PACK(struct bad { char c; int a; });', 'PACK'],
  ['‸PACK(typedef struct { char c; int a; }) bad;', 'PACK'],
  ['‸PACK_BEGIN struct first { int a; }; struct bad { char c; int a; }; PACK_END;', 'PACK_BEGIN'],
  ['#‸include "pack_begin.h"\nstruct bad { char c; int a; };\n#include "pack_end.h"', 'pack_begin.h'],
  ['#pragma ‸pack(3)\nstruct bad { char c; int a; };\n#pragma pack()', 'pack(3)'],
  ['typedef int v4 __attribute__((‸vector_size(16))); struct bad { v4 a; };', 'vector_size'],
  ['struct bad { int a; } __attribute__((aligned(‸LINE)));', 'LINE'],
  ['enum e { A = ‸OUTSIDE }; struct bad { enum e a; };', 'OUTSIDE'],
  ['typedef ‸mystery_t mine; struct inner { mine a; }; struct bad { struct inner i[2]; };', 'mystery_t'],
  ['typedef ‸mystery_t DWORD; struct bad { DWORD a; };', 'mystery_t'],
  ['struct bad { int a; }; struct ‸bad { long a; };', 'twice'],
  ['typedef struct { int a; } bad; typedef struct { long a; } ‸bad;', 'twice'],
  ['struct bad { long a; }; ‸_Static_assert(sizeof(struct bad) == 4, "size");', 'ABI sysv64'],
  ['struct base { int a; }; struct bad : ‸virtual base { int b; };', 'virtual base'],
  ['struct bad : ‸elsewhere { int b; };', 'elsewhere'],
  ['struct base { int a; }; struct bad { ‸struct base; int b; };', 'Compilers differ'],
  ['struct bad { ‸virtual void f(); int b; };', 'virtual'],
  ['struct bad { std::‸vector<int> a; };', 'std::vector'],
  ['struct bad { std::array<‸mystery_t, 2> a; };', 'mystery_t'],
  ['template <class T> struct box { T v; }; struct bad { box<‸mystery_t> b; };', 'mystery_t'],
  ['template <class T> struct box { T v; }; struct bad { ‸box<int, int> b; };', 'too many arguments'],
  [
    'template <class T> struct box { T v; }; template <> struct ‸box<int> {}; struct bad { box<int> b; };',
    'specialisation',
  ],
  ['template <class... T> struct ‸box { int v; }; struct bad { box<int> b; };', 'parameter pack'],
  ['template <int N> struct deep { ‸deep<N + 1> a; }; struct bad { deep<0> b; };', 'too deeply'],
  ['struct none {}; struct bad : none { none ‸first; };', 'empty base'],
  ['constexpr int n(int a) { int b = a; return b; } struct bad { char a[‸n(1)]; };', 'more than one "return"'],
  ['struct bad { char c; int a ‸UNUSED(); };', 'UNUSED'],
  ['struct bad { char c; unsigned int a ‸checked_by(c); };', 'Expected ";"'],
  ['struct base { int a; }; struct ‸TIGHT bad : base { char c; };', 'TIGHT'],
  ['struct bad { char c; char friend‸; };', 'a name'],
  ['const float HZ = 2; struct bad { char a[(int)‸HZ]; };', 'not a constant whole number'],
  ['#include <Arduino.h>\nstruct bad { ‸String name; };', 'address of its text'],
  ['struct bad { ‸WEAK virtual_like v; };', 'WEAK'],
  ['struct bad { int a;\n#‸error No byte order\n};', 'No byte order'],
  ['struct bad { int a;\n#‸include <fields.inc>\n};', 'fields.inc'],
  ['struct bad { int a;\n#if ‸NEWER(2)\n#else\nint b;\n#endif\n};', 'NEWER'],
  ['#if ‸NEWER(2)\n#define N 1\n#else\n#define N 2\n#endif\nstruct bad { int a[N]; };', 'NEWER'],
  ['#if ‸NEWER(2)\n#define P\n#endif\nP struct bad { int a; };', 'NEWER'],
  ['#if ‸NEWER(2)\n#else\n#define V2\n#endif\nstruct bad { int a;\n#ifdef V2\nint b;\n#endif\n};', 'NEWER'],
  ['#if ‸NEWER(2)\ntypedef int t;\n#endif\nstruct bad { t a; };', 'NEWER'],
  ['#if ‸NEWER(2)\n#pragma pack(1)\n#endif\nstruct bad { int a; };\n#pragma pack()', 'NEWER'],
  ['#include "config.h"\nstruct bad { int a;\n#ifdef ‸USE_GPS\nint b;\n#endif\n};', 'config.h'],
  ['#include <config.h>\nstruct bad { int a;\n#ifdef ‸USE_GPS\nint b;\n#endif\n};', 'config.h'],
  ['#include "config.h"\n#ifdef ‸BIG\n#define N 8\n#else\n#define N 4\n#endif\nstruct bad { int a[N]; };', 'config.h'],
  ['#include "config.h"\n#if ‸WIDE\ntypedef long t;\n#else\ntypedef int t;\n#endif\nstruct bad { t a; };', 'config.h'],
  ['#include "config.h"\n#ifndef ‸LOOSE\n#pragma pack(1)\n#endif\nstruct bad { int a; };\n#pragma pack()', 'config.h'],
  [
    '#include <bits/e.h>\n#ifndef __E_PACKED\n#define ‸__E_PACKED\n#endif\nstruct bad { int a; } __E_PACKED;',
    'bits/e.h',
  ],
  ['#define F(a, b) a\nstruct bad { int a[‸F(1)]; };', '2 arguments'],
  ['#define LONG_\\\nNAME 1\nstruct bad { \\\n ‸mystery_t a; };', 'mystery_t'],
])('%s', (marked, cause) => {
  const [before, after] =
    `struct first_good { char c; int a; };\n${marked}\nstruct good { char c; struct bad *p; };`.split('‸');
  const text = before + after;
  const { structs, layout } = importC(text, { abi: 'sysv64', fileName: 'log.h' });
  expect(structs).toContain('bad');
  const { kind, message, place } = refusal(() => layout('bad'));
  const [line, column] = [before.split('\n').length, before.length - before.lastIndexOf('\n')];
  expect(message).toContain(cause);
  expect(message).toContain(`log.h, line ${line}, column ${column}: `);
  expect({ kind, ...place.range }).toMatchObject({ kind: 'layout', from: before.length, line, column });
  expect(summary(text, { struct: 'first_good' })).toBe('c i8 @0, a i32 @4 = 8');
  expect(summary(text, { struct: 'good' })).toBe('c i8 @0, p u64 @8 = 16');
});

test('a pointer to what is not known has a size', () => {
  expect(summary('struct s { FILE *f; mystery_t (*rows)[N]; result_t (*call)(mystery_t); };')).toBe(
    'f u64 @0, rows u64 @8, call u64 @16 = 24',
  );
});

test('a problem in an include names its place there, and its range is the #include', () => {
  const readInclude = headers({ 'a.h': '#include "b.h"', 'b.h': '\nstruct inner { mystery_t m; };' });
  const { message, place } = refusal(() =>
    layoutOf('\n\n#include "a.h"\nstruct s { struct inner i; };', { readInclude }),
  );
  expect(message).toMatch(/^b\.h, line 2, column 16: /);
  expect(place.range).toMatchObject({ line: 3, from: 3, to: 16 });
});

test('a missing include is named where it may be the cause, and in the note where it is not', () => {
  expect(refusal(() => layoutOf('#include "types.h"\nstruct s { id_t a; };')).message).toContain('"types.h"');
  const text = '#include "types.h"\n#undef GPS\nstruct s { int a;\n#ifdef GPS\nint b;\n#endif\n};';
  expect(layoutOf(text)).toMatchObject({ note: expect.stringContaining('"types.h"'), record: [['a', 'i32']] });
});

test.each([
  ['', 'defines no struct'],
  ['int f(void);', 'defines no struct'],
  ['int f(struct s *p) __THROW;', 'defines no struct'],
  ['#ifdef BOARD\nstruct s { int a; };\n#endif', '#define that it needs'],
  ['#if 0\nstruct s { int a; };', 'Line 1, column 2: This #if has no #endif.'],
  ['struct s { int a;', 'Line 1, column 10: This "{" is never closed.'],
])('%j is refused', (text, cause) => {
  const { message, place } = refusal(() => layoutOf(text));
  expect(message).toContain(cause);
  expect(place.range).toBeDefined();
});

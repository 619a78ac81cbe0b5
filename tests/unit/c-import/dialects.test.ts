/** The idioms of real headers. Expected offsets follow from the C standard and the compilers' manuals. */
import { expect, test } from 'vitest';
import { importC } from '../../../src-main/c-import';
import { headers, layoutOf, summary } from './imported';

const BODY = '{ uint8_t a; uint32_t b; }';
const TIGHT = 'a u8 @0, b u32 @1 = 5';
const LOOSE = 'a u8 @0, b u32 @4 = 8';

test.each([
  [`struct s ${BODY} __attribute__((__packed__));`, TIGHT],
  [`#define P __attribute__((packed, aligned(1)))\ntypedef struct P ${BODY} s;`, TIGHT],
  [`typedef __packed struct ${BODY} s;`, TIGHT],
  [`struct s ${BODY} __packed;`, TIGHT],
  [`#ifndef __packed\n#define __packed __attribute__((packed))\n#endif\nstruct __packed s ${BODY};`, TIGHT],
  [`typedef __PACKED_STRUCT ${BODY} s;`, TIGHT],
  [`struct [[gnu::packed]] s ${BODY};`, TIGHT],
  [`MAVPACKED(\ntypedef struct __s ${BODY}) s;`, TIGHT],
  [`#define PACK(d) __pragma(pack(push, 1)) d __pragma(pack(pop))\nPACK(struct s ${BODY});`, TIGHT],
  [`#define DO(x) _Pragma(#x)\n#define N 1\nDO(pack(N)) struct s ${BODY};`, TIGHT],
  [`#include <pshpack1.h>\nstruct s ${BODY};\n#include <poppack.h>`, TIGHT],
  [`#include "pshpack1.h"\n#include "poppack.h"\nstruct s ${BODY};`, LOOSE],
  [`#pragma pack(2)\nstruct s ${BODY};`, 'a u8 @0, b u32 @2 = 6'],
  [`#pragma pack(1)\n#pragma pack()\nstruct s ${BODY};`, LOOSE],
  [
    `#pragma pack(1)\n#pragma pack(push, outer, 2)\n#pragma pack(push, 4)\n#pragma pack(pop, outer)\nstruct s ${BODY};`,
    TIGHT,
  ],
  [`#pragma push\n#pragma pack(1)\n#pragma pop\nstruct s ${BODY};`, LOOSE],
  [`#if __has_attribute(packed)\n#pragma pack(1)\n#endif\nstruct s ${BODY};`, TIGHT],
  ['struct s { uint8_t a; __packed uint32_t b; };', TIGHT],
  ['struct s { uint8_t a; _Alignas(8) uint32_t b; };', 'a u8 @0, b u32 @8 = 16'],
  ['struct s { uint8_t a; alignas(double) uint32_t b; };', 'a u8 @0, b u32 @8 = 16'],
  [`typedef __declspec(align(16)) struct ${BODY} s;`, 'a u8 @0, b u32 @4 = 16'],
  ['typedef struct { __IO uint8_t a; __IM uint32_t b; } s;', LOOSE],
  ['typedef struct _S { BYTE a; DWORD b; } S, *PS;', LOOSE],
  ['struct s { __u8 a; __le32 b; };', LOOSE],
  ['typedef unsigned u32_t __attribute__((mode(QI))); struct s { u32_t a; uint32_t b; };', LOOSE],
  [`#ifdef __cplusplus\nextern "C" {\n#endif\nstruct s ${BODY};\n#ifdef __cplusplus\n}\n#endif`, LOOSE],
  [`extern "C" { struct s ${BODY}; }`, LOOSE],
  [`__BEGIN_DECLS struct s ${BODY}; __END_DECLS`, LOOSE],
  [`typedef struct s s_t;\nstruct s ${BODY} one = { 1, 2 }, *two;`, LOOSE],
  [`static struct ${BODY} only;`, LOOSE],
  [`typedef struct tagS ${BODY} S, FAR *LPS;`, LOOSE],
  [`#if WINAPI_FAMILY_PARTITION(DESKTOP)\nstruct s ${BODY};\n#endif`, LOOSE],
  ['struct s { _In_ BYTE a; _ANONYMOUS_UNION union { DWORD b; } DUMMYUNIONNAME; };', LOOSE],
  [
    `#include "board.h"\n#if defined(__GNUC__) || defined(KEIL) || OLD(2)\n#pragma pack(1)\n#endif\nstruct s ${BODY};`,
    TIGHT,
  ],
  [`typedef struct timeval tv; struct timeval ${BODY}; typedef struct { tv t; } s;`, 't.a u8 @0, t.b u32 @4 = 8'],
  ['struct s { char c; struct in_addr to; };', 'c i8 @0, to.s_addr u32 @4 = 8'],
  ['struct s { char template[2], using; bool virtual; };', 'template char[2] @0, using i8 @2, virtual bool @3 = 4'],
  [`begin_packed_struct struct s ${BODY} end_packed_struct;`, TIGHT],
  [
    'struct s { uint8_t a; MUST_USE unsigned long f(); void IN_RAM isr(int); std::string name() const; uint32_t b; };',
    LOOSE,
  ],
  ['const char t[] = "abc"; struct s { char a[MAX(ARRAY_SIZE(t), 2)]; };', 'a char[4] @0 = 4'],
  ['#include <RTClib.h>\nstruct s { char t[sizeof(DateTime)]; };', 't char[6] @0 = 6'],
  ['#include <Eigen/Core>\nstruct s { Eigen::Vector2f v; };', 'v.x f32 @0, v.y f32 @4 = 8'],
  ['struct s { __IO uint32_t FAR; };', 'FAR u32 @0 = 4'],
  [`__no_init volatile struct s ${BODY} BACKUP @ 0x40024000;`, LOOSE],
  ['struct s { vu8 a; __align(8) __REG32 b; };', 'a u8 @0, b u32 @8 = 16'],
  [`#include "board.h"\n#ifndef P\n#define P __attribute__((packed))\n#endif\nstruct P s ${BODY};`, TIGHT],
  [`#include <sys/types.h>\n#ifdef TIGHT\n#pragma pack(1)\n#endif\nstruct s ${BODY};`, LOOSE],
  [`struct s { struct unused { int x; }; enum { K }; uint8_t a;; uint32_t b; };`, LOOSE],
])('%s', (text, expected) => {
  expect(summary(text, { struct: text.includes('unused') ? 's' : undefined })).toBe(expected);
});

test.each([`typedef struct ${BODY} s __attribute__((packed));`, `typedef __attribute__((packed)) struct ${BODY} s;`])(
  'gcc ignores this attribute, and the layout says so: %s',
  (text) => {
    expect(summary(text)).toBe(LOOSE);
    expect(layoutOf(text).note).toContain('packs nothing');
  },
);

test('functions and variables are skipped, however they are written', () => {
  const text = `
    static inline struct point *make(int x) { struct local { int y; } l = { x }; if (x) { return "}"; } return 0; }
    struct point origin(void) { return (struct point){ 0 }; }
    API_EXPORT int CALL open_log(const char *name, ...) NONNULL(1);
    extern void (*const handlers[4])(int);
    static const char *names[] = { "a;", "b" };
    DECLARE_THING(x);
    __asm__("nop");
    struct s ${BODY};
    void last(void) {}`;
  expect(summary(text)).toBe(LOOSE);
});

test.each([
  'static inline int f(struct s *s) { return 0; }',
  'static inline struct s f(void) { struct s { char c; } l; }',
  'MY_INLINE struct s f(void) { struct local { char c; } l; }',
  'MY_INLINE struct s *f(struct s s) { return 0; }',
  'MY_INLINE int f(int n, struct s other) { return 0; }',
])('a function is not taken for a struct: %s', (definition) => {
  const text = `struct s ${BODY};\n${definition}`;
  expect(importC(text, { abi: 'sysv64' }).structs).toEqual(['s']);
  expect(summary(text)).toBe(LOOSE);
});

test('plain C++ structs', () => {
  const text = `
    namespace app::log {
    enum class Side : std::uint8_t { Buy = 'B', Sell };
    using Price = std::int64_t;
    constexpr std::size_t kName = 3;
    template <typename T> struct Box { T value; };
    struct Tick final {
      static constexpr int kCount = kName - 1;
      Tick() : side{Side::Buy}, price(0) {}
      ~Tick() = default;
      Side side = Side::Buy;
      char name[kName]{};
      bool operator==(const Tick &other) const { return true; }
      Price mid() const { return price / 2; }
    private:
      Price price;
      uint16_t n[Tick::kCount];
    };
    }`;
  expect(summary(text)).toBe('side u8 @0, name char[3] @1, price i64 @8, n[0] u16 @16, n[1] u16 @18 = 24');
});

test("Microsoft's compiler takes a named struct with no member name as anonymous", () => {
  const text = 'typedef struct { BYTE a; } BASE; struct s { BASE; union { DWORD b; } DUMMYUNIONNAME; };';
  expect(summary(text, { abi: 'msvc64', struct: 's' })).toBe(LOOSE);
});

test.each([
  ['2 + 3 * 4 - 10 / 4 % 3', 12],
  ['0x10 | 010 | 0b1', 25],
  ["1'0ULL", 10],
  ['~0u >> 28', 15],
  ['-1 < 0u ? 1 : 2', 2],
  ['-7 / 2 + 5', 2],
  ['0 && 1 / 0 ? 1 : 3', 3],
  ['(uint8_t)0x105', 5],
  ["'\\n' + '\\x01' + ('AB' >> 14)", 12],
  ['sizeof(struct h) + sizeof(long) + sizeof(char[3]) + sizeof(int *)', 27],
  ['offsetof(struct h, b) + _Alignof(double)', 12],
  ['sizeof(((struct h *)0)->b) + sizeof("ab")', 7],
  ['COUNT + LIMIT', 9],
  ['MAX(TWICE(2), 3)', 4],
  ['GLUE(LI, MIT) + GLUE(, 1) + GLUE(1, 0)', 18],
  ['SECOND(1, 2, 3) + ONLY(4)', 6],
  ['APPLY(TWICE)(3)', 6],
  ['SELF', 6],
  ['SPLIT', 12],
])('the length %s is %i', (length, expected) => {
  const text = `
    struct h ${BODY}; enum { A, B, COUNT, SELF = 5 }; static const int LIMIT = 7;
    #define MAX(a, b) ((a) > (b) ? (a) : (b))
    #define TWICE(x) (2 * (x)) // twice
    #define GLUE(a, b) a ## b
    #define PICK(a, b, ...) b
    #define SECOND(args...) PICK(args)
    #define ONLY(a, ...) TWICE(a, ## __VA_ARGS__) / 2
    #define APPLY(f) f
    #define SELF (SELF + 1)
    #define SPLIT 1\\\n2
    struct s { char t[${length}]; };`;
  expect(layoutOf(text, { struct: 's' }).record).toEqual([['t', `char[${expected}]`]]);
});

test.each([
  ['defined(ON) && !defined OFF', true],
  ['ON > 1 || OFF', true],
  ['GONE', false],
  ['HAS_ON', true],
  ['-1 < 0u', false],
  ['(1 << 40) > 0', true],
  ['__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && BYTE_ORDER != BIG_ENDIAN', true],
  ['defined(__GNUC__) && !defined(_MSC_VER) && !defined(__cplusplus)', true],
  ['UINTPTR_MAX == 0xffffffffffffffff', true],
])('#if %s is %s', (test, holds) => {
  const text = `
    #define ON 2
    #define GONE 1
    #undef GONE
    #define HAS_ON defined(ON)
    struct s {
    #if 0
      It's prose, with an #if inside:
      # if ???
      # else
      # endif
    #elif ${test}
      int yes;
    #else
      int no;
    #endif
    };`;
  expect(layoutOf(text).record).toEqual([[holds ? 'yes' : 'no', 'i32']]);
});

test('includes are read once under a guard or #pragma once, and again without', () => {
  const readInclude = headers({
    'a.h': '#ifndef A_H\n#define A_H\n#include "b.h"\nstruct a { b_t b; };\n#endif',
    'b.h': '#pragma once\n#include "a.h"\ntypedef short b_t;',
    'bare.h': 'typedef struct { char c; } bare_t;',
    'fields.def': 'X(int, x)',
  });
  const text = `
    #include <stdint.h>
    #define NAME "a.h"
    #include NAME
    #include <b.h>
    #include "bare.h"
    #include "bare.h"
    #define X(type, name) type name;
    struct s { struct a a; bare_t bare;
    #include "fields.def"
    };`;
  expect(summary(text, { readInclude })).toBe('a.b i16 @0, bare.c i8 @2, x i32 @4 = 8');
});

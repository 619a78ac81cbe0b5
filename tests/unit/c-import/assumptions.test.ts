/** Whatever a layout hangs on is named in a note, and nothing else is. The data file's size then tests it. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importC } from '../../../src-main/c-import';
import { projectOf } from '../../support/project';
import { layoutOf, planOf, summary } from './imported';
import { faultIn, layoutIn, readFile, readText } from './projects';
import { scratchFolder } from './toolchain';

const folder = scratchFolder();
const S = 'struct s { char c; int a; };';
const noteOf = (text: string, options = {}) => layoutOf(text, { struct: 's', ...options }).note;
const sizeOf = (reading) => planOf(layoutIn(reading)).stride;

test.each([
  'struct s { int a;\n#ifdef X\nint b;\n#endif\n};',
  'struct s {\n#if !X\nint b;\n#endif\nint a; };',
  '#ifndef X\n#define X 4\n#endif\nstruct s { int a[X]; };',
  '#ifdef X\ntypedef long t;\n#else\ntypedef int t;\n#endif\nstruct in { t a; }; struct s { struct in i[2]; };',
  '#define N 2\n#if X > 1\n#undef N\n#define N 3\n#endif\nenum { M = N }; struct s { int a[M]; };',
  '#ifdef X\n#define Y\n#endif\nstruct s { int a;\n#ifdef Y\nint b;\n#endif\n};',
  '#ifndef X\n#define Y\n#endif\nstruct s { int a;\n#ifdef Y\nint b;\n#endif\n};',
  'enum { A,\n#ifdef X\nB,\n#endif\nCOUNT }; struct s { int a[COUNT]; };',
  `#ifdef X\n#pragma pack(push, 1)\n#endif\n${S}\n#ifdef X\n#pragma pack(pop)\n#endif`,
  `#ifndef X\n#pragma pack(1)\n#endif\n${S}`,
  `#ifdef X\n#include <pshpack1.h>\n#endif\n${S}`,
  '#ifdef X\n#define P __attribute__((packed))\n#else\n#define P\n#endif\nstruct s { char c; int a; } P;',
  'struct s { char c; int a; }\n#ifdef X\n__attribute__((packed))\n#endif\n;',
  'struct b { int a;\n#ifdef X\nint b;\n#endif\n}; struct s : b { int c; };',
  'template <class T> struct b { T a;\n#ifdef X\nT b;\n#endif\n}; struct s { b<int> c; };',
  'struct in { int a;\n#ifdef X\nint b;\n#endif\n}; struct s { char c[sizeof(struct in)]; };',
])('a switch is named, and is not once it is settled: %j', (text) => {
  expect(noteOf(text)).toBe('The layout depends on X, which is taken as not defined.');
  expect(noteOf(text, { defines: ['X=2'], undefines: ['Y'] })).toBeUndefined();
  expect(noteOf(text, { undefines: ['X', 'Y'] })).toBeUndefined();
});

test.each([
  `#ifndef LOG_H\n#define LGO_H\n${S}\n#endif`,
  `#ifndef RECORDS\n#define RECORDS\n${S}\n#endif`,
  `#ifdef X\nstruct other { int a; };\n#endif\n${S}`,
  `#ifdef X\n#pragma pack(push, 1)\n#endif\nstruct other { int a; };\n#ifdef X\n#pragma pack(pop)\n#endif\n${S}`,
  `#ifdef __cplusplus\nextern "C" {\n#endif\n${S}\n#ifdef __cplusplus\n}\n#endif`,
  `#if defined(_MSC_VER) || defined(__ICCARM__)\n#pragma pack(1)\n#endif\n${S}`,
  'struct s { int a; void print() {\n#ifdef X\nputs("");\n#endif\n#if OLD(2)\n#endif\n} };',
  'struct in {\n#ifdef X\nint b;\n#endif\n}; struct s { struct in *p; };',
  `#include <Arduino.h>\n#include <SdFat.h>\n#include "freertos/task.h"\n${S}`,
])('nothing is assumed: %j', (text) => {
  expect(noteOf(text)).toBeUndefined();
});

test.each([
  ['#include "../base.h"\nstruct s { BOOL b; };', /"BOOL" is taken as Windows has it, since "..\/base.h" could not/],
  [`#include "tight_on.h"\n${S}`, /"tight_on.h" could not be read, and is taken not to pack/],
  ['typedef __packed struct { char c; int a; } s;', /keyword of Keil/],
  ['struct none {}; struct s { struct none n; int a; };', /In C\+\+ it takes one/],
  ['struct s { time_t t; };', /_USE_LONG_TIME_T/],
  ['struct s { int a;\n#if __has_include("gps.h")\nint b;\n#endif\n};', /no "gps.h"/],
  ['struct s { int a; COMMON void f(); };', /"COMMON" is not defined, and is taken to declare no data/],
])('%j has its note', (text, note) => {
  expect(noteOf(text, { abi: 'arm32' })).toMatch(note);
});

test('switches that the system obeys', () => {
  expect(summary('#define UNICODE\nstruct s { TCHAR t[2]; };', { abi: 'msvc64' })).toBe('t char[4] @0 = 4');
  expect(summary('struct s { time_t t; };', { abi: 'esp32', defines: ['_USE_LONG_TIME_T'] })).toBe('t i32 @0 = 4');
});

test('an unread configuration refuses the struct with all its switches at once', () => {
  const text = '#include "config.h"\nstruct s { int a;\n#ifdef GPS\nint b;\n#endif\n#if BARO\nint c;\n#endif\n};';
  const reading = readText(text);
  expect(faultIn(reading)).toContain('"GPS" and "BARO" may be defined in "config.h"');
  expect(reading.details.switches).toEqual(['GPS', 'BARO']);
  expect(reading.offers.map(({ flags }) => flags)).toEqual(['-U GPS -U BARO']);
  expect(sizeOf(readText(text, reading.offers[0].change))).toBe(4);
  expect(sizeOf(readText(text, { define: ['GPS', 'BARO=1'] }))).toBe(12);
});

test('a struct that exists only under a switch turns it on, unless there is a choice', () => {
  const reading = readText(`#if USE_LOG && !OLD\n#ifdef USE_FLASH\n${S}\n#endif\n#endif`, { abi: 'arm32' });
  expect(sizeOf(reading)).toBe(8);
  expect(reading.notes.join()).toMatch(/USE_LOG is taken as defined.*USE_FLASH is taken as defined/);
  const either = readText(`#ifdef UNO\n${S}\n#endif\n#ifdef DUE\n${S}\n#endif`);
  expect(faultIn(either)).toContain('"UNO" and "DUE"');
  expect(either.details.switches).toEqual(['UNO', 'DUE']);
});

test('a target that was not chosen is named only if the struct hangs on it', () => {
  expect(readText('#include <stdint.h>\nstruct s { uint32_t a; float b; };').notes).toEqual([]);
  expect(readText('struct s { long a; };').notes).toEqual([expect.stringMatching(/for sysv64.*4 bytes on arm32, avr/)]);
  expect(readText('struct s { long a; };', { abi: 'sysv64' }).notes).toEqual([]);
  const assumed = (include: string) => readText(`#include <${include}>\n${S}`).details.abi;
  const includes = ['Arduino.h', 'esp_log.h', 'stm32f4xx_hal.h', 'windows.h', 'stdio.h'];
  expect(includes.map(assumed)).toEqual(['avr', 'esp32', 'arm32', 'msvc64', 'sysv64']);
});

test('a file that does not divide into records gets the builds under which it does', () => {
  const text = '#include <stdint.h>\nstruct h { char m[4]; }; struct s { uint8_t c; long a; };';
  const flagsFor = (size: number, settings = {}) => readText(text, settings, size).offers.map(({ flags }) => flags);
  expect(flagsFor(16 * 7)).toEqual([]);
  expect(flagsFor(8 * 7)).toEqual(['--abi arm32']);
  expect(flagsFor(5 * 7)).toEqual(['--abi avr']);
  expect(flagsFor(5 * 7, { abi: 'arm32' })).toEqual(['--pack 1', '--abi avr']);
  expect(flagsFor(4 + 9 * 7, { header: 'h' })).toEqual(['--pack 1']);
  expect(flagsFor(101)).toEqual([]);
  const [enums] = readText('struct s { enum { A } e; char c[2]; };', { abi: 'arm32' }, 8 * 7).offers;
  expect(enums.flags).toBe('-D __ARM_SIZEOF_MINIMAL_ENUM=4');
  expect(readText(text, {}, 35).offers[0].text).toBe(
    'The file does not divide into records of 16 bytes. It holds exactly 7 of 5 bytes, the size for Arduino Uno, Nano, Mega (AVR).',
  );
});

test('a pasted fragment that would fit the file packed or not says so', () => {
  expect(readText(S, { abi: 'arm32' }, 40).notes.join()).toContain('no #pragma pack above it');
  expect(readText(S, { abi: 'arm32' }, 16).notes).toEqual([]);
});

test('a failed assertion offers a target on which it holds', () => {
  const { offers } = readText('struct s { int a; }; _Static_assert(sizeof(struct s) == 2, "");');
  expect(offers.map(({ flags }) => flags)).toEqual(['--abi avr']);
});

test('a file header keeps its offsets, whether or not the record has padding', () => {
  const text = 'struct h { char c; int n; }; struct __attribute__((packed)) s { char c; int a; };';
  expect(layoutIn(readText(text, { struct: 's', header: 'h' })).header).toEqual([
    ['c', 'i8'],
    ['', 'pad[3]'],
    ['n', 'i32'],
  ]);
});

test('structs of one name are told apart by their scopes, and local ones are found', () => {
  const text = `namespace a { struct Row { char c; }; struct Only { char c; }; } class B { struct Row { int i; }; };
    void loop() { const int N = 3; if (1) { struct { char t[N]; } line; } }`;
  const { structs, layout } = importC(text, { abi: 'sysv64' });
  expect(structs).toEqual(['a::Row', 'Only', 'B', 'B::Row']);
  expect(['B::Row', 'a::Only', 'line'].map((name) => layout(name).record[0][1])).toEqual(['i32', 'i8', 'char[3]']);
  expect(() => layout('Row')).toThrow('a::Row');
});

test("a project's folder is searched for includes and for definitions", () => {
  const root = projectOf(join(folder, 'project'), {
    'src/log/row.h':
      '#include "Units.h"\n#include "target.h"\n#include <time.h>\nstruct TIGHT row { START; volts_t v; };',
    'src/core/units.h': 'typedef short volts_t;',
    'src/core/time.h': "#error not the system's",
    'src/test/units.h': 'typedef long volts_t;',
    'src/boards/a/target.h': '#define A',
    'src/boards/b/target.h': '#define B',
    'src/common.h': '#define TIGHT __attribute__((packed))\n#define START char kind',
  });
  const path = join(root, 'src/log/row.h');
  const reading = readFile(path, { abi: 'arm32', includeDir: [root] });
  expect(sizeOf(reading)).toBe(3);
  expect(reading.notes).toEqual([
    expect.stringMatching(/"TIGHT" is taken from ".*common.h"/),
    expect.stringMatching(/"Units.h" is taken to be ".*core.units.h"/),
    expect.stringContaining('The include "target.h" could not be read'),
  ]);
  expect(readFile(path, { abi: 'arm32', includeDir: [root, join(root, 'src/boards/b')] }).notes).toHaveLength(2);
  expect(readFile(path).offers[0].change).toEqual({ includeDir: [join(root, 'src')] });
  expect(() => readFile(path, { includeDir: [join(root, 'none')] })).toThrow('There is no folder');
});

test("a header in a sketch's folder is part of the sketch", () => {
  const root = projectOf(join(folder, 'hive'), { 'hive.ino': '', 'row.h': 'struct s { word w; };' });
  expect(sizeOf(readFile(join(root, 'row.h')))).toBe(2);
});

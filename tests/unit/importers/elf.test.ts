/** C++, several units, and files that cannot be read. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importFrom } from '../../../src-main/importers/elf';
import { ElfFile } from '../../../src-main/importers/elf/elf-file';
import { Program } from '../../../src-main/importers/elf/program';
import { BytegridError } from '../../../src-main/messages/errors';
import { memorySource } from '../../../src-main/source/source';
import { fuzzRuns, seeded } from '../../support/random';
import { run, scratchFolder, skipUnlessRuns, skipWithoutGcc } from '../c-import/toolchain';
import { importFile, layoutOf, messageOf, rowsOf } from './support';

const folder = scratchFolder();

/** Compiles the sources into one file, and gives its path. */
function build(context, command: string, sources: Record<string, string>) {
  const [compiler, ...flags] = command.split(' ');
  skipWithoutGcc(context, folder);
  skipUnlessRuns(context, compiler, ['--version']);
  const paths = Object.entries(sources).map(([name, text]) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  });
  run(compiler, [...flags, '-w', ...paths, '-o', join(folder, 'made')]);
  return join(folder, 'made');
}

const FIRMWARE = `
#include <array>
#include <atomic>
#include <stdint.h>
#include <stdio.h>
namespace fw { namespace log {
enum class Mode : int8_t { Fault = -2, Idle, Run = 100 };
enum Wide : uint64_t { TOP = 0xFFFFFFFFFFFFFFF0 };
struct Empty {};
struct Stamped { Stamped() {} uint32_t time; uint8_t id; };
template <typename T, int N> struct Channels { T values[N]; static int count; };
class Entry : Empty, public Stamped {
 public:
  struct Place;
  uint8_t id; Mode mode; Mode last : 3; bool ok : 1; Wide wide;
  std::array<int16_t, 2> axes; Channels<float, 2> channels; char tag[2][4]; char16_t wideTag[2];
  union { uint16_t word; uint8_t low; }; Empty nothing; _Complex float wave; int Stamped::*which;
  std::atomic<short> total;
};
struct Entry::Place { double x; };
}}
struct Shape { virtual ~Shape() {} short sides; };
struct Shared : virtual Shape { int more; };
Shape shape; Shared shared; fw::log::Entry::Place place;
int main() {
  struct Local { long long n; } local = {};
  static fw::log::Entry e;
  e.time = 4000000000; e.Stamped::id = 1; e.id = 2; e.mode = e.last = fw::log::Mode::Fault; e.ok = true;
  e.wide = fw::log::TOP; e.axes = {-3, 4}; e.channels.values[1] = 1.5; e.tag[1][0] = 'x'; e.wideTag[0] = u'\\u03a9';
  e.word = 0x1234; __imag__ e.wave = 2; e.total = 9;
  fwrite(&e, sizeof e, 1, stdout);
  return local.n;
}`;

test.for([
  'g++ -g',
  'g++ -gdwarf-4 -fdebug-types-section',
  'clang++ -gdwarf-5 -fstandalone-debug -fdebug-types-section',
])('what a C++ program wrote is read back: %s', async (command, context) => {
  const program = build(context, command, { 'main.cpp': FIRMWARE });
  const imported = await importFile(program, { struct: 'Entry' });
  expect(rowsOf(Buffer.from(run(program, []), 'latin1'), imported)).toEqual([
    {
      time: '4000000000',
      'Stamped::id': '1',
      id: '2',
      mode: 'Fault',
      last: 'Fault',
      ok: '1',
      wide: 'TOP',
      'axes[0]': '-3',
      'axes[1]': '4',
      'channels.values[0]': '0',
      'channels.values[1]': '1.5',
      'tag[0]': '',
      'tag[1]': 'x',
      wideTag: 'Ω',
      word: '4660',
      low: '52',
      total: '9',
      'wave.real': '0',
      'wave.imaginary': '2',
      which: '0xFFFFFFFFFFFFFFFF', // The Itanium C++ ABI stores a null pointer to a data member as -1.
    },
  ]);
  expect(imported.struct).toBe('fw::log::Entry');
  expect(imported.structs).toEqual(expect.arrayContaining(['fw::log::Entry::Place', 'fw::log::Channels<float, 2>']));
  const fieldsOf = async (struct) => layoutOf(await importFile(program, { struct })).record.map(([name]) => name);
  expect(await fieldsOf('Channels<float,2>')).toEqual(['values']);
  expect(await fieldsOf('Local')).toEqual(['n']);
  expect(await fieldsOf('class Shape')).toEqual(['_vptr', 'sides']);
  expect(messageOf(await importFile(program, { struct: 'Shared' }))).toMatch(/A base of "Shared" .* virtual/);
  expect(messageOf(await importFile(program, { struct: 'entry' }))).toContain('Did you mean "fw::log::Entry');
});

test('a class that one unit only declares is found in another', async (context) => {
  const header = 'namespace n { struct Part { virtual void run(); int a; }; }';
  const sources = { 'a.cpp': `${header} struct Whole { char c; n::Part part; } whole;` };
  const alone = await importFile(build(context, 'g++ -g -c', sources), { struct: 'Whole' });
  expect(messageOf(alone)).toMatch(/only declares its type "Part".*-femit-class-debug-always/);
  const both = build(context, 'g++ -g -r', { ...sources, 'b.cpp': `${header} void n::Part::run() {}` });
  const bytes = Buffer.alloc(24).fill(7, 16, 17);
  expect(rowsOf(bytes, await importFile(both, { struct: 'Whole' }))).toMatchObject([{ 'part.a': '7' }]);
});

test('different structs of one name are told apart, and equal ones are one', async (context) => {
  const common = 'typedef struct { short a; } same_t; static same_t same;';
  const file = build(context, 'gcc -g -r', {
    'one.c': `${common} struct entry { int a; } one; struct { char c; } table[2];`,
    'two.c': `${common} struct entry { float a; } two; struct vla { int n; char rest[]; } *vla;`,
  });
  const first = await importFile(file);
  expect([first.struct, layoutOf(first).record]).toEqual(['entry', [['a', 'i32']]]);
  expect(first.structs).toEqual(['entry@one.c', 'entry@two.c', 'same_t', 'entry', 'table', 'vla']);
  expect(first.offers).toMatchObject([{ flags: '--struct "entry@two.c"' }]);
  expect(layoutOf(await importFile(file, first.offers[0].change)).record).toEqual([['a', 'f32']]);
  expect((await importFile(file, { struct: 'same_t' })).offers).toEqual([]);
  const withHeader = await importFile(file, { struct: 'same_t', header: 'vla' });
  expect(rowsOf(Buffer.from([1, 0, 0, 0, 2, 0]), withHeader)).toEqual([{ a: '2' }]);
  expect(withHeader.notes).toEqual([expect.stringContaining('"rest" has no fixed length')]);
});

test.for(['-gdwarf-4', '-gdwarf-5'])('a struct of the other byte order: %s', async (flag, context) => {
  const program = build(context, `gcc ${flag}`, {
    'main.c': `long write();
      struct __attribute__((scalar_storage_order("big-endian"))) s {
        unsigned a : 3; int b : 11; short v[2]; enum { A = 258 } e; float f;
      } s = { 5, -300, { 1, 2 }, A, 0.5 };
      int main(void) { write(1, &s, sizeof s); }`,
  });
  expect(rowsOf(Buffer.from(run(program, []), 'latin1'), await importFile(program))).toEqual([
    { a: '5', b: '-300', 'v[0]': '1', 'v[1]': '2', e: 'A', f: '0.5' },
  ]);
});

const SMALL = { 'small.c': 'struct s { int a : 3; enum { A } e; struct { char c[2]; } in; } s;' };

test.for([
  ['gcc -c', 'no DWARF debug information. Build it with -g,'],
  ['gcc -c -g1', '-g1 writes no types'],
  ['gcc -c -g -gsplit-dwarf', /such as ".*made.dwo": open that/],
  ['avr-gcc -c -g', 'build with -gdwarf-2'],
])('a file with no types says how to get them: %s', async ([command, advice], context) => {
  expect(messageOf(await importFile(build(context, command, SMALL)))).toMatch(advice);
});

test.for([
  ['gcc -c -gdwarf-4 -gsplit-dwarf', '.dwo'],
  ['gcc -c -gdwarf-5 -gsplit-dwarf', '.dwo'],
  ['gcc -c -g -flto', ''],
])('types are found where they are kept: %s', async ([command, suffix], context) => {
  const imported = await importFile(build(context, command, SMALL) + suffix);
  expect(rowsOf(Buffer.from('070000000000000068690000', 'hex'), imported)).toEqual([{ a: '-1', e: 'A', 'in.c': 'hi' }]);
});

test('a base class that the compiler left out is noted', async (context) => {
  const source = 'struct B { long t; }; struct D : B { int i; }; volatile D d; int main() { d.i = 1; }';
  const imported = await importFile(build(context, 'avr-gcc -gdwarf-2 -Os -flto', { 'd.cpp': source }), {
    struct: 'D',
  });
  // Later versions of gcc keep the base.
  if (layoutOf(imported).record[0][0] === 't') expect(imported.notes).toEqual([]);
  else expect(imported.notes).toEqual([expect.stringContaining('the first 4 bytes of "D"')]);
});

test("clang's misplaced bit-field is refused", async (context) => {
  const source = 'struct __attribute__((packed)) s { unsigned char a : 3, b : 8; } s;';
  const imported = await importFile(build(context, 'clang -c -g', { 's.c': source }));
  // Later versions of clang give the right place.
  if (imported.result.ok) expect(rowsOf(Buffer.from([0xf8, 0x07]), imported)).toEqual([{ a: '0', b: '255' }]);
  else expect(messageOf(imported)).toContain('The member "b" of "s" cannot be read');
});

test('a short file cannot ask for an endless layout', async (context) => {
  const levels = Array.from({ length: 28 }, (_, i) => `struct s${i + 1} { struct s${i} a, b; };`);
  const file = build(context, 'gcc -c -g', { 's.c': `struct s0 { char c; }; ${levels.join('')} struct s28 *p;` });
  expect(messageOf(await importFile(file, { struct: 's28' }))).toContain('passes the limit of');
});

test.for(['gcc -c -gdwarf-5', 'gcc -c -gdwarf-2 -m32 -gz'])('damage gives a message: %s', async (command, context) => {
  const source = `${SMALL['small.c']} namespace n { struct b { int x; }; typedef struct : b { struct s *p, v[2]; } t; } n::t t;`;
  const whole = readFileSync(build(context, command, { 's.cpp': source }));
  const parts = new ElfFile(memorySource(whole)).sections.filter(({ name }) => /debug_(info|abbrev)/.test(name));
  const random = seeded(1);
  const outcomes = new Set();
  for (let i = 0; i < fuzzRuns(150); i++) {
    const bytes = Buffer.from(whole.subarray(0, random.chance(0.05) ? random.int(4, whole.length) : undefined));
    for (let left = random.int(1, 4); left > 0; left--) {
      const { offset, size } = random.chance(0.7) ? random.pick(parts) : { offset: 4, size: whole.length };
      bytes[offset + random.int(0, size - 1)] = random.pick([0, 1, 0x7f, 0x80, 0xff, random.int(0, 255)]);
    }
    try {
      const program = await Program.read(memorySource(bytes));
      for (const struct of program.structs) outcomes.add(importFrom(program, { struct }).result.ok);
    } catch (error) {
      if (!(error instanceof BytegridError)) throw error;
      outcomes.add('refused');
    }
  }
  expect([...outcomes]).toEqual(expect.arrayContaining([true, 'refused']));
});

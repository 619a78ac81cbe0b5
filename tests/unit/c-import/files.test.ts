import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { Project } from '../../../src-main/c-import/project/project';
import { posix, skipWithout } from '../../support/needs';
import { layoutOf, refusal, summary } from './imported';
import { scratchFolder } from './toolchain';

const folder = scratchFolder();

function write(name: string, content: string | Uint8Array) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const includesBeside = (path: string) => new Project(path, undefined).readInclude;

const main = write('sdk/main.h', '');

test('an include is looked for beside its includer, then beside the first file', () => {
  write('sdk/deep/a.h', '#include "b.h"\n#include "../c.h"\n#include "d.h"\n#include <sdk/e.h>');
  write('sdk/deep/b.h', 'typedef char b;');
  write('sdk/b.h', 'typedef long b;');
  for (const name of 'cde') write(`sdk/${name}.h`, `typedef char ${name};`);
  const text = '#include "deep\\a.h"\nstruct s { b b; c c; d d; e e; };';
  expect(summary(text, { readInclude: includesBeside(main) })).toBe('b i8 @0, c i8 @1, d i8 @2, e i8 @3 = 4');
});

test('a wrapper round the system header of its name does not include itself', () => {
  const text = '#include <wrapper.h>\nstruct s { int a; };';
  expect(summary(text, { readInclude: includesBeside(write('sdk/wrapper.h', text)) })).toBe('a i32 @0 = 4');
});

test('nothing is read but headers beside or below', (context) => {
  skipWithout(context, posix('symbolic links and named pipes'));
  const outside = write('outside.h', 'x');
  write('sdk-other/near.h', 'x');
  const notes = write('sdk/notes.txt', 'x');
  write('sdk/folder.h/inner.h', 'x');
  symlinkSync(outside, join(folder, 'sdk/link.h'));
  symlinkSync(notes, join(folder, 'sdk/notes.h'));
  symlinkSync(folder, join(folder, 'sdk/up'));
  symlinkSync('loop.h', join(folder, 'sdk/loop.h'));
  execFileSync('mkfifo', [join(folder, 'sdk/pipe.h')]);
  const read = includesBeside(main);
  const escapes = [outside, '../outside.h', '..\\outside.h', 'sdk/../outside.h', '../sdk-other/near.h', 'up/outside.h'];
  for (const name of [...escapes, 'link.h', 'notes.txt', 'notes.h', 'folder.h', 'loop.h', 'pipe.h', 'a\0.h', '']) {
    expect(read(name, undefined), name).toBeUndefined();
  }
  expect(read('folder.h/inner.h', undefined)?.text).toBe('x');
});

const LINES = [
  '#define N \\',
  '  2',
  'struct s { // é',
  '  short t[N]; // °C',
  '};',
  'struct bad {  what w; };',
  '\x1a',
];

test.each(
  ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'].flatMap((name) => ['\n', '\r\n', '\r'].map((end) => [name, end])),
)('a header in %s with the line end %j', (encoding, end) => {
  write('sdk/saved.h', iconv.encode(LINES.join(end), encoding, { addBOM: end !== '\n' }));
  const readInclude = includesBeside(main);
  expect(layoutOf('#include "saved.h"', { readInclude, struct: 's' }).record).toEqual([
    ['t', 'i16[2]', { note: '°C' }],
  ]);
  const { message } = refusal(() => layoutOf('#include "saved.h"', { readInclude, struct: 'bad' }));
  expect(message).toContain('saved.h, line 6, column 15');
});

test('text pasted from a web page', () => {
  expect(summary('\ufeffstruct\u00a0s {\u200b int\u2002a; };')).toBe('a i32 @0 = 4');
});

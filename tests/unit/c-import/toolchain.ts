import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, type TestContext } from 'vitest';
import type { Abi } from '../../../src-main/c-import';
import { optional, program, skipWithout } from '../../support/needs';

/** A real compiler for each target. gcc for the ESP8266 stands in for that of the ESP32, whose ABI lays structs out alike. */
export const COMPILERS: Record<Abi, string[]> = {
  sysv64: ['gcc', '-m64'],
  i386: ['gcc', '-m32'],
  avr: ['avr-gcc', '-mmcu=atmega328p'],
  esp32: ['xtensa-lx106-elf-gcc'],
  arm32: ['clang', '--target=arm-none-eabi', '-fshort-enums'],
  riscv32: ['clang', '--target=riscv32'],
  arm64: ['clang', '--target=aarch64-linux-gnu'],
  msvc64: ['clang', '--target=x86_64-pc-windows-msvc'],
  msvc32: ['clang', '--target=i686-pc-windows-msvc'],
};

/** A folder that is removed after the tests of the calling file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'bytegrid-c-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function run(command: string, args: string[], input?: string | Uint8Array) {
  return execFileSync(command, args, { input, encoding: 'latin1', maxBuffer: 2 ** 28, stdio: 'pipe' });
}

/** Debian's package for each compiler whose command is called something else. */
const PACKAGES = {
  gcc: 'gcc-multilib',
  'clang++': 'clang',
  cobc: 'gnucobol3',
  'arm-none-eabi-gcc': 'gcc-arm-none-eabi',
  'avr-gcc': 'gcc-avr',
  'xtensa-lx106-elf-gcc': 'gcc-xtensa-lx106',
};

export function skipUnlessRuns(context: TestContext, command: string, args: string[], input?: string) {
  skipWithout(context, program(PACKAGES[command] ?? command, spawnSync(command, args, { input }).status === 0));
}

/** The flags of the tests are those of x86-64 Linux. */
export function skipWithoutGcc(context: TestContext, folder: string) {
  skipWithout(context, optional('x86-64 Linux', process.platform === 'linux' && process.arch === 'x64'));
  skipUnlessRuns(context, 'gcc', ['-x', 'c', '-', '-o', join(folder, 'probe')], 'int main(void) {}');
}

export function compileAndRun(folder: string, source: string, flags: string[], input?: Uint8Array) {
  writeFileSync(join(folder, 'main.c'), source);
  run('gcc', [...flags, join(folder, 'main.c'), '-o', join(folder, 'main')]);
  return run(join(folder, 'main'), [], input);
}

/** How long a 100 MB ELF file takes to list its structs, and to give the layout of one. It needs g++. */
import { execFileSync, spawnSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importFrom } from '../../src-main/importers/elf';
import { Program } from '../../src-main/importers/elf/program';
import { FileSource } from '../../src-main/source/file';
import { report } from './support/report';
import { medians, secondsOf } from './support/timing';

const folder = process.env.BYTEGRID_BENCH_FOLDER!;
const SIZE = 100e6;
const OWN_STRUCTS = 20_000;

/** As in a real C++ program, nearly all of the file is the standard library's templates, described again in each unit. */
const UNIT = `
#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <vector>
struct Sample { unsigned long long time; float axes[3]; unsigned char mode : 3, ok : 1; };
__attribute__((weak)) int work(std::map<std::string, std::vector<std::shared_ptr<Sample>>> &logs) {
  auto &samples = logs["imu"];
  samples.push_back(std::make_shared<Sample>());
  std::sort(samples.begin(), samples.end());
  return samples.size();
}`;

function compile(name: string, source: string) {
  const object = join(folder, `${name}.o`);
  execFileSync('g++', ['-g', '-fPIC', '-c', '-x', 'c++', '-', '-o', object], { input: source });
  return object;
}

function link(name: string, objects: string[], flags: string[] = []) {
  const path = join(folder, name);
  writeFileSync(join(folder, 'objects.txt'), objects.join('\n'));
  execFileSync('g++', ['-shared', ...flags, `@${join(folder, 'objects.txt')}`, '-o', path]);
  return path;
}

async function measure(what: string, path: string) {
  const source = FileSource.open(path);
  let program!: Program;
  const { list, layout } = await medians(3, {
    list: () => secondsOf(async () => (program = await Program.read(source))),
    layout: () => secondsOf(() => importFrom(program, { struct: 'Sample' })),
  });
  const measured = `${Math.round(source.size / 1e6)} MB, ${program.structs.length.toLocaleString('en')} structs`;
  report({ what: `${what}: list its structs`, value: list, unit: 's', atMost: 3, measured });
  report({ what: `${what}: a struct that every unit defines`, value: layout, unit: 's' });
}

if (spawnSync('g++', ['--version']).status === 0) {
  const unit = compile('unit', UNIT);
  const structs = Array.from({ length: OWN_STRUCTS }, (_, i) => `struct own${i} { int a; short b[${i + 1}]; } *p${i};`);
  const own = compile('own', structs.join('\n'));
  const growth = statSync(link('two.so', [unit, unit])).size - statSync(link('one.so', [unit])).size;
  const objects = [own, ...Array(Math.ceil(SIZE / growth)).fill(unit)];
  await measure('ELF of 100 MB', link('large.so', objects));
  await measure('The same ELF, compressed', link('packed.so', objects, ['-Wl,--compress-debug-sections=zlib']));
} else console.warn('Skipping the ELF benchmark: it needs g++.');

/** Generated structs, read from the debug information of real compilers and compared with what those compilers do. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fuzzRuns, seeded } from '../../support/random';
import { readTable, wholeTable } from '../../support/read';
import { randomStructs } from '../c-import/random-structs';
import { run, scratchFolder, skipUnlessRuns } from '../c-import/toolchain';
import { importFile, layoutOf, messageOf } from './support';

const folder = scratchFolder();
const COUNT = fuzzRuns(12);

const USUAL = [
  'gcc -c -gdwarf-5',
  'gcc -c -gdwarf-2 -gstrict-dwarf -m32 -gz=zlib-gnu',
  'gcc -c -gdwarf-3 -gdwarf64 -gz',
  'gcc -shared -nostdlib -gdwarf-4 -fdebug-types-section -Wl,--compress-debug-sections=zstd',
  'clang -c -gdwarf-5',
  'clang -c -gdwarf-4 --target=powerpc-linux-gnu',
  'clang -c -gdwarf-5 --target=riscv32',
  'avr-gcc -c -gdwarf-2',
  'arm-none-eabi-gcc -c -g',
];

/** These join in when `BYTEGRID_FUZZ` is set. */
const FURTHER = [
  'gcc -c -gdwarf-5 -fdebug-types-section',
  'gcc -c -gdwarf-4 -fdebug-types-section -m32',
  'gcc -shared -nostdlib -g -flto -O2',
  'gcc -c -g -mms-bitfields',
  'clang -c -gdwarf-2',
  'clang -c -gdwarf-3 -m32',
  ...['aarch64', 'aarch64_be', 'mips', 'mips64', 'mips64el', 'riscv64', 's390x', 'sparcv9', 'thumbv7m', 'msp430'].map(
    (target) => `clang -c -gdwarf-5 --target=${target}-none-elf`,
  ),
  'clang -c -gdwarf-5 -gdwarf64 --target=powerpc64-linux-gnu',
  'avr-gcc -gdwarf-4 -mmcu=atmega2560 -nostdlib -r',
  'arm-none-eabi-gcc -c -gdwarf-2 -mbig-endian',
  'arm-none-eabi-gcc -c -gdwarf-5 -mbig-endian',
  'arm-none-eabi-gcc -g -nostdlib',
  'xtensa-lx106-elf-gcc -c -gdwarf-4',
];

/** A constant expression for what a member holds once it has been set to `value`. */
function storedValue(header, struct, path, kind, value) {
  if (kind === 'pointer') return `(__UINTPTR_TYPE__)${value}`;
  if (kind !== 'bits') return `(__typeof__(((${struct} *)0)->${path}))${value}`;
  const [, type, width] = new RegExp(`([\\w ]+) ${path.split('.').at(-1)} : (\\d+)`).exec(header)!;
  const whole = /unsigned|uint/.test(type) ? 'unsigned long long' : 'long long';
  return `((${whole})(${value} << ${64 - Number(width)}) >> ${64 - Number(width)})`;
}

/**
 * Not every machine runs such code, so nothing is run. For each member, the compiler makes a constant struct with that
 * member set, and stores beside it the struct's size, the member's offset, and the value that it holds.
 */
test.for([...USUAL, ...(process.env.BYTEGRID_FUZZ ? FURTHER : [])])('%s', async (command, context) => {
  const [compiler, ...flags] = command.split(' ');
  const file = join(folder, 'made.elf');
  const args = [...flags, '-w', '-x', 'c', '-', '-o', file];
  skipUnlessRuns(context, compiler, args, 'int x;');
  const random = seeded(command.length);
  const generated = randomStructs(random, COUNT, { longs: true, pointers: true, unionBits: true });
  const isClang = compiler === 'clang';
  // Where `int` has 16 bits, the generated bit-fields need a wider type.
  const widened = /avr|msp430/.test(command)
    ? generated.header
        .replace('typedef int int32_t', 'typedef long int32_t')
        .replace(/unsigned (?=b\d|:)/g, 'unsigned long ')
    : generated.header;
  // clang does not say that a bit-field as wide as its type is one, and so loses its place in a packed struct.
  const header = isClang
    ? widened.replace(/(b\d+ : )(8|16|32|64)\b/g, (_, name, width) => name + (width - 1))
    : widened;
  const constants = generated.structs.flatMap(({ name, leaves }) =>
    leaves.map(({ path, kind }, i) => {
      const id = `${name}_${i}`;
      const value = kind === 'float' ? `${random.int(-9999, 9999)}.25` : `0x${random.bytes(8).toString('hex')}ULL`;
      const set = `{ .${path} = ${kind === 'pointer' ? '(void *)(__UINTPTR_TYPE__)' : ''}${value} }`;
      const read = storedValue(header, name, path, kind, value);
      const offset = kind === 'bits' ? 0 : `__builtin_offsetof(${name}, ${path})`;
      const facts = [`sizeof(${name})`, offset, `${read} < 0`, kind === 'float' ? `${read} * 4` : read];
      return `const struct { char mark[32]; long long facts[4]; ${name} s; } m${id} = { "<${id}>", { ${facts} }, ${set} };`;
    }),
  );
  run(compiler, args, header + constants.join('\n'));

  const bytes = readFileSync(file);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const { name, text, leaves } of generated.structs) {
    const imported = await importFile(file, { struct: name });
    expect(messageOf(imported), text).toBe('There was no mistake.');
    const layout = layoutOf(imported);
    const starts = leaves.map((_, i) => bytes.indexOf(`<${name}_${i}>`) + 64);
    const factsAt = (at) => [0, 1, 2, 3].map((i) => view.getBigInt64(at - 32 + 8 * i, bytes[5] === 1));
    const size = Number(factsAt(starts[0])[0]);
    const records = Buffer.concat(starts.map((at) => bytes.subarray(at, at + size)));
    const { names, rows, notes } = readTable(records, layout, { raw: true });
    expect([names.toSorted(), rows.length, notes], text).toEqual([
      leaves.map(({ path }) => path).sort(),
      leaves.length,
      [],
    ]);
    const { columns } = wholeTable(records, layout);
    leaves.forEach(({ path, kind }, i) => {
      const column = names.indexOf(path);
      const [, offset, isNegative, value] = factsAt(starts[i]);
      if (kind !== 'bits') expect(columns[column].offset, `${path} of ${text}`).toBe(Number(offset));
      const expected = kind === 'float' ? Number(value) / 4 : isNegative ? value : BigInt.asUintN(64, value);
      if (kind !== 'opaque') expect(rows[i][column], `${path} of ${text}`).toBe(String(expected));
    });
  }
});

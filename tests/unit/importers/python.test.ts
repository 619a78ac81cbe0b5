/** Struct formats and dtypes, beside Python and numpy themselves. */
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { kindOfText } from '../../../src-main/importers/kinds';
import { needs } from '../../support/needs';
import { numpy, python } from '../../support/python';
import { fuzzRuns, seeded, type Random } from '../../support/random';
import { hex, readTable } from '../../support/read';
import { expectSurvivesEdits, importText, layoutOf, messageOf, rowsOf } from './support';

/** Letters are valid in every type but UTF-32, and half of the bytes have the high bit where a test needs signs. */
const bytesFor = (random: Random) => Buffer.from(Array.from({ length: 4096 }, () => random.int(0x41, 0xbf)));

/** Runs `describe(text, data)`, which gives the record's size and its values, on each text. */
function askPython(script: string, texts: string[], bytes: Buffer): [number, string[]][] {
  const whole = `import sys, json, struct, numpy as np
from numpy import dtype
def shown(v):
    if isinstance(v, bytes): return v.decode('utf-8', 'backslashreplace').upper()
    if isinstance(v, (bool, np.bool_)): return str(bool(v)).upper()
    return repr(float(v)) if isinstance(v, (float, np.floating)) else str(v)
${script}
data, texts = json.load(sys.stdin)
print(json.dumps([describe(text, bytes.fromhex(data)) for text in texts]))`;
  return JSON.parse(
    execFileSync(python, ['-c', whole], {
      input: JSON.stringify([bytes.toString('hex'), texts]),
      maxBuffer: 2 ** 28,
    }).toString(),
  );
}

async function expectSame(texts: string[], answers: [number, string[]][], bytes: Buffer) {
  for (const [i, text] of texts.entries()) {
    const [size, values] = answers[i];
    const { rows, notes } = readTable(bytes.subarray(0, 2 * size), layoutOf(await importText(text)), { raw: true });
    expect([rows.length, notes, rows[1].length], text).toEqual([2, [], values.length]);
    rows[1].forEach((cell, n) => {
      const isFloat = /^-?(\d+\.\d+(e.*)?|\de[-+]\d+)$/.test(values[n]);
      // Python shows every float as a double, and we show it at its own width.
      if (isFloat) expect(Number(cell) / Number(values[n]), text).toBeCloseTo(1, 2);
      else expect(cell!.toUpperCase().replace('INFINITY', 'INF'), text).toBe(values[n].toUpperCase());
    });
  }
}

describe('beside Python', needs(numpy), () => {
  test('generated struct formats', async () => {
    const random = seeded(1);
    const texts = Array.from({ length: fuzzRuns(100) }, () => {
      const order = random.pick([...'<>=!@@']);
      const codes = [...`xcbB?hHiIlLqQefdsp${order === '@' ? 'nNP' : ''}`];
      const part = () => random.pick(['', '', ' ', '2', ' 5', '0']) + random.pick(codes);
      return `${order}B${Array.from({ length: random.int(1, 8) }, part).join('')}`.replace(/0([sp])/g, '3$1');
    });
    const bytes = Buffer.from(
      bytesFor(random).map((byte) => (byte < 0xa0 ? byte & 0x7f || 1 : byte + 0x58 > 0xff ? 0x41 : byte + 0x58)),
    );
    const script = `def describe(text, data):
    size = struct.calcsize(text)
    return size, [shown(v) for v in struct.unpack_from(text, data, size)]`;
    await expectSame(texts, askPython(script, texts, bytes), bytes);
  });

  test('generated dtypes, as written and as numpy prints them', async () => {
    const random = seeded(2);
    const SCALARS =
      `'u1' '>i2' '<u4' '=i8' '>f4' 'd' 'e' '?' 'b' 'H' 'S3' 'c' '>c8' 'uint16' 'float32' 'int' 'l' '2>u2' '(2,2)i1'
      'u1,>i4' np.int16 np.uint64 np.double np.complex128 float bool ('S',4) ('>i2',(2,))`.split(/\s+/);
    const typeOf = (depth) => (depth < 2 && random.chance(0.15) ? listOf(depth + 1) : random.pick(SCALARS));
    const listOf = (depth) => {
      const shape = () => random.pick(['', '', '', '', ', 2', ', (2,)', ', (1, 2)']);
      return `[${Array.from({ length: random.int(1, 4) }, (_, i) => `('n${i}', ${typeOf(depth)}${shape()})`).join(', ')}]`;
    };
    const written = Array.from({ length: fuzzRuns(40) }, () =>
      random.pick([listOf(0), `np.dtype(${listOf(0)}, align=True)`]),
    );
    written.push(`{'names': ['a', 'b', 'c'], 'formats': ['u2', '>u4', 'u1'], 'offsets': [6, 0, 1], 'itemsize': 12}`);
    const bytes = Buffer.concat(Array(16).fill(bytesFor(random)));
    const printed = askPython('def describe(text, data): return repr(np.dtype(eval(text)))', written, bytes);
    const script = `def leaves(v):
    if isinstance(v, np.ndarray): return [leaf for item in v for leaf in leaves(item)]
    if isinstance(v, np.void): return [leaf for name in v.dtype.names for leaf in leaves(v[name])]
    return leaves(v.real) + leaves(v.imag) if isinstance(v, np.complexfloating) else [shown(v)]
def describe(text, data):
    made = np.dtype(eval(text))
    return made.itemsize, leaves(np.frombuffer(data, made, 2)[1])`;
    const texts = [...written, ...(printed as unknown as string[])];
    await expectSame(texts, askPython(script, texts, bytes), bytes);
  });
});

test.for([
  '<hx2s',
  ' "<hx2s"\r\n',
  "struct.unpack('<hx2s', data)",
  "# The logger's record.\nimport struct\nRECORD = struct.Struct('<h x 2s')",
])('a format is found in %j', async (text) => {
  expect(rowsOf(hex('feff 00 6869'), await importText(text))).toEqual([{ f0: '-2', f1: 'hi' }]);
});

test('native sizes are named, and follow the target', async () => {
  expect((await importText('@bl')).notes).toEqual([expect.stringContaining('64-bit Linux')]);
  const windows = await importText('@bl', { abi: 'msvc64' });
  expect([rowsOf(hex('01 000000 02000000'), windows), windows.notes]).toEqual([[{ f0: '1', f1: '2' }], []]);
});

test('a dtype with times, wide text, titles, padding and comments', async () => {
  const text = `dt = np.dtype([  # One reading.
    (('When', 't'), 'datetime64[ms]'), ('', '|V2'), ('name', '>U2'), ('', 'u1'),
  ])`;
  expect(
    rowsOf(
      hex('e803000000000000 0000 000003a9 00000000 07 0000000000000080 0000 00000041 00000042 08'),
      await importText(text),
    ),
  ).toEqual([
    { t: '1970-01-01T00:00:01.000Z', name: 'Ω', f3: '7' },
    { t: null, name: 'AB', f3: '8' },
  ]);
});

test.for([
  ['<IhZ', 'Line 1, column 4: "Z" is no code'],
  ['<I 4', 'column 4: A count needs its code'],
  ['<P', 'only in a format that starts with @'],
  ["'<I' + 'h' * n", 'column 6: Write the format as one text'],
  ['<99999h', 'limit of 16,384 values'],
  ['<999999999999s', 'limit of 67,108,864 bytes'],
  ['<4x', 'has no values'],
  ["[('a', 'u4'),\n ('b', 'u3')]", 'Line 2, column 8: "u3" is no type'],
  ["[('a', 'u4') ('b', 'u1')]", 'column 14: Here a comma or ] was expected'],
  ["[('a', 'u1', N)]", 'column 14: A whole number was expected'],
  ["[('a', f)]", '"f" is a variable'],
  ["[('a', object)]", 'Python object'],
  ["[('a', 'u1'), ('a', 'u1')]", 'An earlier field'],
  ["np.dtype([('a', 'u2')]).newbyteorder()", 'column 24: Here the end of the dtype'],
  ["[('a', 'f8', (9999, 9999))]", 'limit of 67,108,864 bytes'],
  [`[(${'('.repeat(40)}`, '32 levels'],
])('%j is refused', async ([text, message]) => {
  expect(messageOf(await importText(text))).toContain(message);
});

test('a layout is not taken for Python', () => {
  expect(['[["a", "u8"]]', '{"record": []}', '// [(\n[]', 'Rig sample'].map(kindOfText)).toEqual(
    Array(4).fill(undefined),
  );
});

test('edited text gives a layout or a message', async () => {
  await expectSurvivesEdits('struct', "struct.Struct('@2h x 10s 0q 3p ?')");
  await expectSurvivesEdits(
    'numpy',
    `np.dtype([(('T', 't'), 'M8[2ms]', (2,)), ('n', [('s', 'S', 3), ('c', '2>c8,u1')], 2),
      ('d', {'names': ['a'], 'formats': [np.int16], 'offsets': [2], 'itemsize': 8})], align=True)`,
  );
});

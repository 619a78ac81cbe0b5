import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { needs } from '../../support/needs';
import { numpy, python } from '../../support/python';
import { hex } from '../../support/read';
import { be, fuzz, join, layoutOf, le, open, zeros } from './files';

const chunk = (id, body, pack = le, size = body.length) => join(id, pack('u32', size), body, zeros(body.length % 2));
const riff = (chunks, magic = 'RIFF') =>
  join(magic, (magic === 'RIFX' ? be : le)('u32', join(chunks).length + 4), 'WAVE', chunks);

function fmt(coding, channels, bits, { pack = le, extensible = false, width = Math.ceil(bits / 8) } = {}) {
  const frame = channels * width;
  const base = pack('u16 u16 u32 u32 u16', extensible ? 0xfffe : coding, channels, 8000, 8000 * frame, frame, bits);
  const rest = [pack('u16 u16 u32 u32 u16', 22, bits, 3, coding, 0, 0x10), hex('800000aa00389b71')];
  return chunk('fmt ', join(base, extensible ? rest : []), pack);
}

const STEREO = fmt(1, 2, 16);
const SAMPLES = le('i16', 1, -2, 3, -4);
const FRAMES = ['1,-2', '3,-4'];
const rf64 = riff(
  [chunk('ds64', le('u64 u64 u64 u32', 0, 8, 2, 0)), STEREO, chunk('data', SAMPLES, le, -1), chunk('LIST', zeros(8))],
  'RF64',
);

test.each([
  ['u8', 1, [0, 255]],
  ['i16', 1, [-32768, 32767]],
  ['i24', 1, [-8388608, 8388607]],
  ['i32', 1, [-(2 ** 31), 2 ** 31 - 1]],
  ['i48', 1, [-(2 ** 47), 5]],
  ['i64', 1, [-(2n ** 63n), 2n ** 63n - 1n]],
  ['f32', 3, [0.1, -1]],
  ['f64', 3, [0.1, -1e-300]],
])('%s samples, in RIFF and RIFX, plain and extensible', (type, coding, values) => {
  for (const pack of [le, be]) {
    for (const extensible of [false, true]) {
      const chunks = [
        fmt(coding, 2, Number(type.slice(1)), { pack, extensible }),
        chunk('data', pack(type, ...values), pack),
      ];
      expect(open(riff(chunks, pack === be ? 'RIFX' : 'RIFF'))).toMatchObject({ lines: [values.join()], notes: [] });
    }
  }
});

test("a file from Python's wave module", needs(numpy), () => {
  const script = `import io, sys, wave
out = io.BytesIO()
with wave.open(out, 'wb') as w:
    w.setparams((3, 3, 48000, 0, 'NONE', ''))
    w.writeframes(b''.join(n.to_bytes(3, sys.byteorder, signed=True) for n in range(-4, 5)))
sys.stdout.buffer.write(out.getvalue())`;
  expect(open(execFileSync(python!, ['-c', script])).lines).toEqual(['-4,-3,-2', '-1,0,1', '2,3,4']);
});

test('samples that do not fill their bytes are read as stored', () => {
  expect(open(riff([fmt(1, 2, 12), chunk('data', SAMPLES)])).lines).toEqual(FRAMES);
  expect(open(riff([fmt(1, 1, 24, { width: 4 }), chunk('data', le('i32', -256))])).lines).toEqual(['-256']);
});

test('other chunks are stepped over, with or without their pad byte', () => {
  const odd = chunk('note', join('abc'));
  for (const before of [odd, odd.subarray(0, -1), chunk('bext', zeros(602)), chunk('JUNK', zeros(100_000))]) {
    const file = riff([before, STEREO, before, chunk('data', SAMPLES), chunk('LIST', zeros(20))]);
    expect(open(file).lines).toEqual(FRAMES);
  }
});

test.each([0, 0xffffffff, 0x7fffffff, 0x7ffff000, 0x80000000])(
  'a stream whose size is %i is read to its end',
  (size) => {
    expect(open(riff([STEREO, chunk('data', SAMPLES, le, size)]))).toMatchObject({ lines: FRAMES, notes: [] });
  },
);

test('a chunk after an empty "data" is not taken for samples', () => {
  for (const pack of [le, be]) {
    const chunks = [fmt(1, 2, 16, { pack }), chunk('data', zeros(0)), chunk('LIST', zeros(20), pack)];
    expect(open(riff(chunks, pack === be ? 'RIFX' : 'RIFF')).lines).toEqual([]);
  }
});

test('RF64 takes its size from ds64', () => {
  expect(open(rf64).lines).toEqual(FRAMES);
});

test('a file that was cut short keeps its whole frames, with a note', () => {
  const { lines, notes } = open(riff([STEREO, chunk('data', SAMPLES)]).subarray(0, -1));
  expect(lines).toEqual(['1,-2']);
  expect(notes).not.toEqual([]);
});

test('what is not read says so', () => {
  const file = (format) => riff([format, chunk('data', SAMPLES)]);
  expect(() => layoutOf(file(fmt(49, 1, 0)))).toThrow(/GSM.*does not read/);
  expect(() => layoutOf(file(fmt(2, 1, 4, { extensible: true })))).toThrow(/ADPCM/);
  expect(() => layoutOf(file(fmt(1, 0, 16)))).toThrow(/no channels/);
  expect(() => layoutOf(riff([STEREO]))).toThrow(/damaged/);
  expect(layoutOf(join('RIFF', zeros(4), 'AVI ', zeros(40)))).toBeNull();
});

test.each([false, true])("A-law and µ-law give G.711's values in 16 bits (extensible: %s)", (extensible) => {
  const file = (coding, codes) => riff([fmt(coding, 2, 8, { extensible }), chunk('data', hex(codes))]);
  expect(open(file(6, 'd5 55 aa 2a')).lines).toEqual(['8,-8', '32256,-32256']);
  expect(open(file(7, 'ff fe 80 00')).lines).toEqual(['0,8', '32124,-32124']);
});

test('padding, chunks and tags after the samples get no note', () => {
  const data = chunk('data', SAMPLES);
  const odd = chunk('note', join('abc'));
  const files = [
    riff([fmt(1, 1, 8), chunk('data', join('abc'))]),
    riff([STEREO, data, odd, chunk('LIST', zeros(20)), odd]),
    riff([STEREO, data, odd.subarray(0, -1), chunk('id3 ', zeros(20))]),
    join(riff([STEREO, data]), zeros(300)),
    join(riff([STEREO, data]), 'TAG'.padEnd(128, 'x')),
    rf64,
  ];
  for (const file of files) expect(open(file).notes).toEqual([]);
});

test('samples that the header does not count still get a note', () => {
  const data = chunk('data', SAMPLES);
  const notesOf = (...chunks) => open(riff([STEREO, ...chunks])).notes;
  expect(notesOf(data, SAMPLES)).toEqual([expect.stringContaining('last 8 bytes')]);
  expect(notesOf(data, zeros(8))).toEqual([expect.stringContaining('last 8 bytes')]);
  expect(notesOf(data, chunk('LIST', zeros(4)), data)).toEqual([expect.stringContaining('leaves out')]);
});

test('a damaged header gives a table or a message', () => {
  fuzz(
    [rf64, riff([chunk('note', join('abc')), fmt(3, 2, 32, { extensible: true }), chunk('data', SAMPLES)])],
    'a.wav',
  );
});

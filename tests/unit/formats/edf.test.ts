import { expect, test } from 'vitest';
import { readTable } from '../../support/read';
import { fuzz, join, layoutOf, le, open, tablesOf } from './files';

const PROPERTIES = {
  label: 16,
  sensor: 80,
  unit: 8,
  low: 8,
  high: 8,
  min: 8,
  max: 8,
  filter: 80,
  samples: 8,
  spare: 32,
};
const UNSCALED = { low: -100, high: 100, min: -100, max: 100 };

function edf(signals, records, { version = '0', variant = '', count = records.length, duration = 1 } = {}) {
  const padded = (value, width) => String(value ?? '').padEnd(width);
  const size = 256 * (signals.length + 1);
  return join(
    [padded(version, 8), padded('X', 160), '02.03.2410.20.30', padded(size, 8), padded(variant, 44)],
    [padded(count, 8), padded(duration, 8), padded(signals.length, 4)],
    Object.entries(PROPERTIES).map(([key, width]) =>
      signals.map((signal) => padded({ ...UNSCALED, ...signal }[key], width)),
    ),
    records,
  );
}

const SIGNALS = [
  { label: 'Fp1', samples: 2, unit: '\xb5V', low: -3276.8, high: 3276.7, min: -32768, max: 32767 },
  { label: 'Temp', samples: 1, low: 30, high: 40, min: 0, max: 20 },
  { label: 'Fp1', samples: 2, low: 100, high: -100 },
];
const RECORDS = [le('i16', 1, -2, 5, 3, 4), le('i16', 5, 6, 20, 7, 8)];
const plain = edf(SIGNALS, RECORDS, { duration: 0.2 });

const NOTES = { label: 'EDF Annotations', samples: 30 };
const notes = (...lists) => lists.join('\0').padEnd(60, '\0');
const annotated = (variant, secondOnset) =>
  edf(
    [NOTES, { label: 'ECG', samples: 2 }],
    [
      [notes('+0.1\x14\x14Start\x14', '+0.4\x1525.5\x14Apnea\x14\xc3\xa9veil\x14'), le('i16', 1, 2)],
      [notes(`${secondOnset}\x14\x14`, '-3\x14Before\x14'), le('i16', 3, 4)],
    ],
    { variant },
  );

test('a table for each rate, with the time of each sample and physical values', () => {
  expect(tablesOf(plain)).toEqual({
    'signals@2': ['0,0.1,-3', '0.1,-0.2,-4', '0.2,0.5,-7', '0.3,0.6,-8'],
    'signals@1': ['0,32.5', '0.2,40'],
  });
  const { names, notes, layout } = open(plain, 'file', { table: 'signals@2' });
  expect({ names, notes }).toEqual({ names: ['time', 'Fp1', 'Fp1_2'], notes: [] });
  expect(JSON.stringify(layout)).toContain('"unit":"µV"');
});

test('BDF has samples of three bytes', () => {
  const signal = { label: 'A1', samples: 2, low: -8388608, high: 8388607, min: -8388608, max: 8388607 };
  const file = edf([signal], [le('i24', -8388608, 8388607)], { version: '\xffBIOSEMI', variant: '24BIT' });
  expect(open(file).lines).toEqual(['0,-8388608', '0.5,8388607']);
});

test('annotations count from the first sample, and those that only keep time are left out', () => {
  expect(tablesOf(annotated('EDF+C', '+1.1'))).toEqual({
    'signals@2': ['0,1', '0.5,2', '1,3', '1.5,4'],
    annotations: ['0,,Start', '0.3,25.5,Apnea', '0.3,25.5,éveil', '-3.1,,Before'],
  });
});

test('each record of a recording with gaps says when it starts', () => {
  expect(open(annotated('EDF+D', '+60.3')).lines).toEqual(['0,1', '0.5,2', '60.2,3', '60.7,4']);
});

test('a file of annotations alone, in two signals', () => {
  const file = edf([NOTES, NOTES], [[notes('+0\x14\x14', '+1\x14W\x14'), notes('+30\x1530\x14N1\x14')]], {
    duration: 0,
  });
  expect(open(file).lines).toEqual(['1,,W', '30,30,N1']);
});

test('a recording that was cut short keeps its whole records, whether or not it counts them', () => {
  for (const count of [2, -1, 0]) {
    const { lines, notes } = open(edf(SIGNALS, RECORDS, { count }).subarray(0, -1), 'file', { table: 'signals@1' });
    expect(lines).toEqual(['0,32.5']);
    expect(notes).not.toEqual([]);
  }
});

test('rubbish in an annotation signal costs no samples', () => {
  const file = edf(
    [
      { ...NOTES, samples: 200 },
      { label: 'ECG', samples: 1 },
    ],
    [['\xff'.repeat(400), le('i16', 7)]],
  );
  expect(open(file).lines).toEqual(['0,7']);
});

test('a signal with no range is shown as stored, with a note', () => {
  const { lines, notes } = open(edf([{ label: 'Event', samples: 1, min: 0, max: 0 }], [le('i16', 7)]));
  expect({ lines, notes }).toEqual({ lines: ['0,7'], notes: [expect.stringContaining('"Event"')] });
});

test('a saved layout fits other recordings of the same signals, and refuses any else', () => {
  const read = (file) => readTable(file, { ...layoutOf(plain), main: 'signals@1' }).rows;
  expect(read(edf(SIGNALS, [RECORDS[1]], { duration: 0.2 }))).toEqual([['0', '40']]);
  expect(() => read(edf(SIGNALS, RECORDS))).toThrow(/signal_definitions/);
  expect(() => read(edf(SIGNALS.with(1, { ...SIGNALS[1], high: 50 }), RECORDS, { duration: 0.2 }))).toThrow(
    /signal_definitions/,
  );
});

test('text that starts with a zero and spaces is no recording', () => {
  expect(layoutOf(join('0       1       2       3\n'.repeat(40)), 'a.edf')).toBeNull();
  expect(() => layoutOf(plain.subarray(0, 300))).toThrow(/middle of its header/);
});

test('a damaged header gives a table or a message', () =>
  fuzz([plain, annotated('EDF+D', '+9')], 'a.edf', { runs: 100 }));

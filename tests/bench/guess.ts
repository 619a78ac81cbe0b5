/** How often the first guess is right, on generated logs and captures and on other producers' files, and how long it takes. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/setup/shell.mjs';
import { openTable } from '../../src-main/decode/dataset';
import { guess } from '../../src-main/formats/guess';
import { LARGEST_RECORD } from '../../src-main/formats/guess/period';
import { FileSource } from '../../src-main/source/file';
import { memorySource } from '../../src-main/source/source';
import { generateCapture, judgeCapture } from '../unit/formats/framed-captures';
import { generateLog } from '../unit/formats/logs';
import { randomFrom, recordsFile, scratchPath, ticksFile } from './support/data';
import { report } from './support/report';
import { medians, secondsOf } from './support/timing';

/** Tune on seeds below the first of these, so that the figures stay a fair test. */
const FIRST_SEED = 100_000;
const LOGS = 300;
const CAPTURES = 180;
const CAPTURE_BYTES = 100e6;

/** The record size and start of each sample whose records have one size, from the samples' manifest. */
const SAMPLES = {
  'wav/stereo.wav': [4, 78],
  'wav/test-8000Hz-le-3ch-5S-24bit.wav': [9, 44],
  'wav/test-44100Hz-2ch-32bit-float-le.wav': [8, 58],
  'stl/20mm-xyz-cube.stl': [50, 84],
  'las/simple.las': [34, 227],
  'las/test1_4.las': [30, 2305],
  'ply/reference.ply': [16, 280],
  'pcd/binary.pcd': [16, 178],
  'dbf/naturalearth_lowres.dbf': [283, 193],
  'shp/naturalearth_cities.shp': [28, 100],
  'shx/naturalearth_cities.shx': [8, 100],
  'fits/btable.fits': [36, 5760],
  'fits/stddata.fits': [497, 20_160],
  'segy/lineE.sgy': [4244, 3600],
  'npy/stable-loc-scale-sample-data.npy': [72, 256],
  'tzif/Berlin': [8, 893],
  'tzif/New_York': [12, 3340],
  'ebcdic/INTEGR.TYPES.NOV28.DATA.dat': [1493, 0],
  'ebcdic/TRAN2.AUG31.DATA.dat': [45, 0],
  'hst/EURUSD240_new_format_401.hst': [60, 148],
};

function judge(bytes: Uint8Array, size: number, start: number) {
  const layout = guess(memorySource(bytes)).candidates[0]?.layout;
  const hasSize = layout?.size === size;
  return { layout, hasSize, hasStart: hasSize && (layout.start ?? 0) === start };
}

function reportShare(what: string, results: boolean[], atLeast?: number) {
  const right = results.filter(Boolean).length;
  report({
    what,
    value: (100 * right) / results.length,
    unit: '%',
    atLeast,
    measured: `${right} of ${results.length}`,
  });
}

const logs = Array.from({ length: LOGS }, (_, i) => {
  const { bytes, ...log } = generateLog(FIRST_SEED + i);
  return { ...log, ...judge(bytes, log.size, log.start) };
});
reportShare(
  'Guess, generated logs: size',
  logs.map(({ hasSize }) => hasSize),
  95,
);
reportShare(
  'Guess, generated logs: size and start',
  logs.map(({ hasStart }) => hasStart),
  80,
);

const placed = logs.filter(({ hasStart }) => hasStart);
const unsigned = (type: string) => type.replace(/^i/, 'u');
reportShare(
  'Guess, of those: byte order',
  placed.map(({ layout, endian }) => layout.endian === endian),
);
reportShare(
  'Guess, of those: fields with their offset and type, sign aside',
  placed.flatMap(({ layout, fields }) => {
    const types = new Map(
      openTable(memorySource(new Uint8Array()), layout).columns.map(({ offset, type }) => [offset, unsigned(type)]),
    );
    return fields.map(({ at, type }) => types.get(at) === unsigned(type));
  }),
);

const folder = join(root, '../shared/samples');
if (existsSync(folder)) {
  const samples = Object.entries(SAMPLES).map(([file, [size, start]]) =>
    judge(readFileSync(join(folder, file)), size, start),
  );
  reportShare(
    'Guess, sample files: size',
    samples.map(({ hasSize }) => hasSize),
  );
  reportShare(
    'Guess, sample files: size and start',
    samples.map(({ hasStart }) => hasStart),
  );
} else console.warn('Skipping the guesses on sample files: there is no ../shared/samples.');

const captures = Array.from({ length: CAPTURES }, (_, i) => {
  const capture = generateCapture(FIRST_SEED + i);
  return judgeCapture(capture, guess(memorySource(capture.bytes)).candidates[0]?.layout);
});
reportShare(
  'Guess, generated captures: frames',
  captures.map(({ frames }) => frames),
  90,
);
reportShare(
  'Guess, generated captures: frames, kinds and checksum',
  captures.map(({ all }) => all),
  90,
);
reportShare(
  'Guess, generated captures: no false checksum',
  captures.map(({ falseChecksum }) => !falseChecksum),
  100,
);

async function reportTime(what: string, path: string, atMost = 1) {
  const source = FileSource.open(path);
  const { seconds } = await medians(3, { seconds: () => secondsOf(() => guess(source)) });
  report({ what, value: seconds, unit: 's', atMost });
}

const random = randomFrom(1);
const traces = recordsFile('traces.bin', 500, (bytes, at, row) => {
  bytes.writeUInt32LE(0xfeedc0de, at);
  bytes.writeUInt32LE(row, at + 4);
  for (let i = 8; i < LARGEST_RECORD; i += 4) bytes.writeFloatLE(random() * 100 - 50, at + i);
  return LARGEST_RECORD;
});
await reportTime('Guess, ten million ticks', ticksFile());
await reportTime('Guess, records of 16 KB', traces);

for (const [style, what] of [
  ['length', 'with a length'],
  ['kind', 'whose kind sets the length'],
]) {
  const { bytes } = generateCapture(FIRST_SEED, style);
  const path = scratchPath(`${style}-capture.bin`);
  writeFileSync(path, Buffer.alloc(CAPTURE_BYTES, bytes));
  await reportTime(`Guess, 100 MB of frames ${what}`, path, 2);
}

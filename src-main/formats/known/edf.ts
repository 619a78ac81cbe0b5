/**
 * Biosignals: the European Data Format (Kemp and others, 1992), EDF+ (Kemp and Olivan, 2003), and BioSemi's BDF, which
 * has samples of three bytes. A data record holds all of one signal's samples for a stretch of time, then the next's.
 */
import { field } from '../../layout/fields';
import type { Descriptor, Field } from '../../layout/format';
import { readBytes, type Source } from '../../source/source';
import { namedCrc, readText } from '../block';
import { calibrationOf, fractionOf, FIXED_HEADER, numberIn, readSignals, type Signal } from '../edf-signals';
import { fieldsOf, Names } from '../fields';
import { damaged, type Candidate, type KnownFormat } from '../known-format';

/** Within an annotation signal, these bytes end an onset, a text and a list of texts. */
const END_OF_ONSET = '\x15';
const END_OF_TEXT = '\x14';
const END_OF_LIST = '\0';
/** Longer text in a number's place would make its data record unreadable, samples and all. */
const LONGEST_NUMBER = 64;

/** What is needed to tell when each sample was taken. */
interface Clock {
  /** The seconds that a data record lasts, as a fraction, so that a time is rounded only once. */
  numerator: bigint;
  denominator: bigint;
  /** Whether the records are not contiguous, so that each must say when it starts. */
  hasGaps: boolean;
}

export const format: KnownFormat = {
  hasSignature: true,
  read(file) {
    const { source, head, extension } = file;
    const isBdf = head.startsWith('\xffBIOSEMI');
    if (!isBdf && !/^0[ \0]{7}/.test(head)) return null;
    const count = numberIn(head.slice(252, 256));
    const start = FIXED_HEADER * (1 + count);
    const isCounted = Number.isInteger(count) && count > 0;
    // A zero and spaces are a weak signature, so the header's size must agree too, unless the name vouches for it.
    const isNamed = /^[eb]df$/.test(extension) && /^(\d\d\D){2}\d\d/.test(head.slice(168));
    if (!isBdf && !isNamed && !(isCounted && numberIn(head.slice(184, 192)) === start)) return null;
    if (!isCounted) throw damaged('EDF', 'it does not say how many signals it has');

    const signals = readSignals(file, count, isBdf ? 3 : 2);
    const size = signals.reduce((sum, signal) => sum + signal.size, 0);
    if (size === 0) throw damaged('EDF', 'its data records hold no samples');
    const duration = fractionOf(head.slice(244, 252));
    if (!duration || duration.numerator < 0n) throw damaged('EDF', 'it does not say how long a data record lasts');

    const keeper = signals.find(({ isAnnotations }) => isAnnotations);
    const hasOnsets = keeper !== undefined && /^[+-]\d/.test(readText(source, start + keeper.at, 2));
    const clock = { ...duration, hasGaps: hasOnsets && /^[EB]DF\+D/.test(head.slice(192)) };
    const rates = rateTables(file, signals, clock, isBdf ? 'i24' : 'i16');
    // A recorder that was cut short leaves -1 or 0 as the number of records.
    const isFinished = /^ *0*[1-9]\d* *$/.test(head.slice(236, 244));
    return {
      name: `${isBdf ? 'BDF' : 'EDF'} recording`,
      start,
      ...(isFinished && { count: 'header.records' }),
      size,
      ...(rates.length === 1 && { main: rates[0][0] }),
      header: [...HEADER, guardOf(source, count), ...(hasOnsets ? [onsetOf('first_onset', keeper, start)] : [])],
      record: [
        ...(clock.hasGaps && keeper ? [onsetOf('record_onset', keeper, 0)] : []),
        ...rates,
        ...annotationTables(signals, hasOnsets),
      ],
    };
  },
};

const HEADER: Descriptor = [
  ['version', 'bytes[8]', { hidden: true }],
  ...fieldsOf('char[80]', 'patient recording', { trim: true }),
  ['start_date', 'char[8]', { note: 'Day, month and year' }],
  ['start_time', 'char[8]', { note: 'On the local clock' }],
  ['header_size', 'number[8]', { unit: 'bytes' }],
  ['variant', 'char[44]', { trim: true }],
  ['records', 'number[8]'],
  ['record_duration', 'number[8]', { unit: 's' }],
  ['signals', 'number[4]'],
];

/** Keeps a saved layout from being applied to a recording with other labels, units, ranges or rates. */
function guardOf(source: Source, count: number): Field {
  const bytes = readBytes(source, 0, FIXED_HEADER * (1 + count));
  const after = (bytesEach: number): number => FIXED_HEADER + count * bytesEach;
  const ranges = [
    [244, after(16)],
    [after(96), after(136)],
    [after(216), after(224)],
  ];
  const crc = namedCrc('CRC-32');
  const view = new DataView(bytes.buffer);
  const tests = ranges.map(([from, to]) => `crc('CRC-32', ${from}, ${to}) == ${crc(bytes, view, from, to)}`);
  return ['signal_definitions', `bytes[${FIXED_HEADER * count}]`, { check: tests.join(' && '), hidden: true }];
}

/** The first annotation of a data record says when the record starts, in seconds after the header's start time. */
function onsetOf(name: string, { at, size }: Signal, recordStart: number): Field {
  const until = END_OF_ONSET + END_OF_TEXT;
  return [
    name,
    `number[${Math.min(size, LONGEST_NUMBER)}]`,
    { at: recordStart + at, until, unit: 's', hidden: recordStart === 0 },
  ];
}

/** Signals with the same number of samples in a data record share a table, which is named for that number. */
function rateTables(file: Candidate, signals: Signal[], clock: Clock, type: string): Descriptor {
  const sampled = signals.filter(({ isAnnotations }) => !isAnnotations);
  return [...new Set(sampled.map(({ samples }) => samples))].map((samples): Field => {
    const names = new Names();
    const columns = sampled
      .filter((signal) => signal.samples === samples)
      .map((signal) => {
        const from = `$offset + ${signal.at} + $index * ${signal.size / samples}`;
        return field(names.claim(signal.label), type, { from, ...calibrationOf(file, signal), note: signal.note });
      });
    const note = 'Since the first sample of the recording';
    const time: Field = [names.claim('time'), 'calc', { value: timeOf(samples, clock), unit: 's', note }];
    return [`signals@${samples}`, [time, ...columns], { count: samples, table: true }];
  });
}

function timeOf(samples: number, { numerator, denominator, hasGaps }: Clock): string {
  const seconds = `* ${numerator} / ${denominator * BigInt(samples)}.0`;
  return hasGaps
    ? tidy(`record_onset - header.first_onset + $index ${seconds}`)
    : `($row * ${samples} + $index) ${seconds}`;
}

/** Sums of decimal fractions are not exact in floats, so their last digits would be noise. */
function tidy(seconds: string): string {
  return `round(${seconds}, 9)`;
}

/**
 * An annotation signal holds lists, and then zeros. A list is an onset, perhaps a duration, and texts:
 *
 *     +180 (15) 25.5 (14) Apnea (14) Arousal (14) (00)
 *
 * The first list of a record has an empty text, and only keeps time.
 */
function annotationTables(signals: Signal[], hasOnsets: boolean): Descriptor {
  const timing: Descriptor = [
    ['onset', `number[${LONGEST_NUMBER}]`, { until: END_OF_ONSET, hidden: true }],
    ['duration', `number[${LONGEST_NUMBER}]`, { until: END_OF_ONSET, hidden: true }],
  ];
  const annotation: Descriptor = [
    ['onset', 'calc', { value: hasOnsets ? tidy('timing.onset - header.first_onset') : 'timing.onset', unit: 's' }],
    ['duration', 'calc', { value: 'timing.duration', unit: 's' }],
    ['text', 'calc', { value: 'words' }],
  ];
  return annotationAreas(signals).map(({ at, size }, i): Field => {
    const table = i === 0 ? 'annotations' : `annotations_${i + 1}`;
    const text: Descriptor = [
      ['words', 'char[*]', { until: END_OF_TEXT, hidden: true }],
      ['annotation', annotation, { if: "words != ''", table }],
    ];
    const list: Descriptor = [
      ['timing', timing, { until: END_OF_TEXT }],
      ['texts', text, { count: '*' }],
    ];
    return [`${table}_signal`, [['lists', list, { until: END_OF_LIST, count: '*' }]], { at, size }];
  });
}

/** Neighbouring annotation signals are read as one, since each ends with a zero. */
function annotationAreas(signals: Signal[]): { at: number; size: number }[] {
  const areas: { at: number; size: number }[] = [];
  for (const { at, size } of signals.filter(({ isAnnotations }) => isAnnotations)) {
    const last = areas.at(-1);
    if (last && last.at + last.size === at) last.size += size;
    else areas.push({ at, size });
  }
  return areas;
}

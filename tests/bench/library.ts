/** The typed decoder against binary-parser, which also compiles a description once. Each side uses every record. */
import assert from 'node:assert';
import { Parser } from 'binary-parser';
import { char, cstring, f32, f64, i16, i32, StructDecoder, u8, u16, u32 } from '../../src-main/index';
import { randomFrom } from './support/data';
import { figure, report } from './support/report';
import { medians } from './support/timing';

const RECORDS = 1000;
const PASSES = 100;
const random = randomFrom(1);
const little = () => new Parser().endianness('little');

const vector = new StructDecoder([
  ['x', f32],
  ['y', f32],
  ['z', f32],
]);
const vectorParser = little().floatle('x').floatle('y').floatle('z');

/** `write` fills in a record at the start of 64 bytes, and gives its size. */
const SHAPES = [
  {
    name: 'five numbers',
    decoder: new StructDecoder([
      ['id', u32],
      ['price', f64],
      ['size', i32],
      ['level', i16],
      ['side', u8],
    ]),
    parser: little().uint32('id').doublele('price').int32('size').int16('level').uint8('side'),
    write: (bytes: Buffer) => {
      bytes.writeDoubleLE(random() * 100, 4);
      bytes.writeInt32LE(Math.floor(random() * 1e6), 12);
      return 19;
    },
    targets: { records: 1, decode: 0.5 },
  },
  {
    name: 'nested structs',
    decoder: new StructDecoder([
      ['id', u32],
      ['position', vector],
      ['velocity', vector],
    ]),
    parser: little().uint32('id').nest('position', { type: vectorParser }).nest('velocity', { type: vectorParser }),
    write: (bytes: Buffer) => {
      for (let at = 4; at < 28; at += 4) bytes.writeFloatLE(random(), at);
      return 28;
    },
  },
  {
    name: 'strings',
    decoder: new StructDecoder([
      ['id', u32],
      ['symbol', char(4)],
      ['text', cstring()],
    ]),
    parser: little().uint32('id').string('symbol', { length: 4 }).string('text', { zeroTerminated: true }),
    write: (bytes: Buffer) => 5 + bytes.write('ACME the order was filled at the close'.slice(0, 8 + random() * 30), 4),
  },
  {
    name: 'arrays',
    decoder: new StructDecoder([
      ['id', u32],
      ['gains', u8.array(4)],
      ['n', u8],
      ['samples', u16.array('n')],
    ]),
    parser: little()
      .uint32('id')
      .array('gains', { type: 'uint8', length: 4 })
      .uint8('n')
      .array('samples', { type: 'uint16le', length: 'n' }),
    write: (bytes: Buffer) => {
      bytes.fill(7, 4);
      bytes[8] = 8 + random() * 16;
      return 9 + 2 * bytes[8];
    },
  },
];

/** Each record is stored here, so that no engine can leave out making it. */
const kept: { last?: unknown } = {};

/** The processor time that a pass takes for each record, in nanoseconds. */
function timed(pass: () => void) {
  return () => {
    const before = process.cpuUsage();
    for (let i = 0; i < PASSES; i++) pass();
    const { user, system } = process.cpuUsage(before);
    return ((user + system) * 1000) / (PASSES * RECORDS);
  };
}

for (const { name, decoder, parser, write, targets } of SHAPES) {
  const records = Array.from({ length: RECORDS }, (_, id) => {
    const bytes = Buffer.alloc(64);
    bytes.writeUInt32LE(id);
    return bytes.subarray(0, write(bytes));
  });
  const whole = Buffer.concat(records);
  let end = 0;
  const offsets = records.map(({ length }) => (end += length) - length);
  const arrayParser = little().array('records', { type: parser, length: RECORDS });
  assert.deepStrictEqual([...decoder.records(whole)], arrayParser.parse(whole).records);

  const times = await medians(9, {
    records: timed(() => {
      for (const record of decoder.records(whole)) kept.last = record;
    }),
    parsedArray: timed(() => {
      for (const record of arrayParser.parse(whole).records) kept.last = record;
    }),
    decode: timed(() => {
      for (let i = 0; i < RECORDS; i++) kept.last = decoder.decode(whole, offsets[i]);
    }),
    // binary-parser takes no offset. Its buffers are cut beforehand, which costs it nothing here.
    parsedOne: timed(() => {
      for (let i = 0; i < RECORDS; i++) kept.last = parser.parse(records[i]);
    }),
  });
  const compare = (what: string, ours: number, theirs: number, atMost?: number) =>
    report({
      what,
      value: ours / theirs,
      atMost,
      measured: `${figure(ours)} ns against ${figure(theirs)} ns a record`,
    });
  compare(
    `Library, ${name}: records, time against binary-parser's array`,
    times.records,
    times.parsedArray,
    targets?.records,
  );
  compare(
    `Library, ${name}: decode, time against binary-parser's parse`,
    times.decode,
    times.parsedOne,
    targets?.decode,
  );
}

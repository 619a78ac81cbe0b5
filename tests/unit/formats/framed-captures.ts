/** Captures of made-up protocols, with noise and a cut start, and a judge of what a layout makes of them. */
import { CRC_MODELS } from '../../../src-main/layout/checksums';
import { seeded } from '../../support/random';
import { wholeDataset } from '../../support/read';

const CRCS = CRC_MODELS.filter(({ width }) => [8, 16, 32].includes(width));
const total = (bytes) => bytes.reduce((sum, byte) => sum + byte, 0);

function integer(value, size, little) {
  const bytes = Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** i) & 255);
  return little ? bytes : bytes.reverse();
}

function reflect(value, bits) {
  let result = 0;
  for (let i = 0; i < bits; i++) result = (result << 1) | ((value >>> i) & 1);
  return result;
}

/** Goes bit by bit, as the catalogue defines a CRC. */
function bitwiseCrc({ width, poly, init, refin, refout, xorout }) {
  const divisor = Number(poly) << (32 - width);
  return (bytes) => {
    let register = Number(init) << (32 - width);
    for (const byte of bytes) {
      register ^= (refin ? reflect(byte, 8) : byte) << 24;
      for (let i = 0; i < 8; i++) register = (register << 1) ^ (register < 0 ? divisor : 0);
    }
    register >>>= 32 - width;
    return ((refout ? reflect(register, width) : register) ^ Number(xorout)) >>> 0;
  };
}

function checksumOf(random) {
  if (random.chance(0.25)) return null;
  const model = random.pick(CRCS);
  if (random.chance(0.55)) return { name: model.name, size: model.width / 8, of: bitwiseCrc(model) };
  const fletcher = (bytes) =>
    (total(bytes) & 255) + 256 * (total(bytes.map((byte, i) => byte * (bytes.length - i))) & 255);
  return random.pick([
    { name: 'sum', size: 1, of: total },
    { name: 'sum', size: 2, of: total },
    { name: 'negated sum', size: 1, of: (bytes) => 2 ** 24 - total(bytes) },
    { name: 'XOR', size: 1, of: (bytes) => bytes.reduce((a, b) => a ^ b, 0) },
    { name: 'Fletcher', size: 2, of: fletcher },
  ]);
}

/** A function that gives the bytes of a field's next value. */
function signal(random, little) {
  let level = random.int(0, 30_000);
  const step = random.pick([3, 40, 900]);
  const constant = random.int(0, 255);
  const float = () => {
    const bytes = [...new Uint8Array(Float32Array.of((level += random.int(-step, step)) / 77.7).buffer)];
    return little ? bytes : bytes.reverse();
  };
  return random.pick([
    float,
    float,
    () => integer((level += random.int(-step, step)), 2, little),
    () => integer(random.int(-step, step), 2, little),
    () => integer((level += random.int(1, step)), 4, little),
    () => [random.int(0, 3)],
    () => [constant],
    () => [...random.bytes(2)],
  ]);
}

function payloadOf(random, little, mayVary, longest) {
  const fields = (count) => {
    const signals = Array.from({ length: count }, () => signal(random, little));
    return () => signals.flatMap((next) => next());
  };
  if (!mayVary || random.chance(0.65)) return fields(random.int(1, 10));
  const lead = fields(random.int(0, 2));
  const sample = fields(random.int(1, 2));
  return random.pick([
    () => [...lead(), ...Array.from({ length: random.int(1, longest / 8) }, sample).flat()],
    () => [
      ...Buffer.from(`${random.pick(['boot', 'link up', 'low battery at'])} ${random.int(0, 10 ** random.int(1, 6))}`),
    ],
    () => [...random.bytes(random.int(0, longest))],
  ]);
}

export function cobs(bytes) {
  const encoded = [1];
  let code = 0;
  for (const byte of bytes) {
    if (byte !== 0) encoded[code] = encoded.push(byte) - code;
    if (byte === 0 || encoded[code] === 255) code = encoded.push(1) - 1;
  }
  return [...encoded, 0];
}

const slip = (bytes) => [
  ...bytes.flatMap((byte) => (byte === 0xc0 ? [0xdb, 0xdc] : byte === 0xdb ? [0xdb, 0xdd] : [byte])),
  0xc0,
];

export const STYLES = ['length', 'length', 'length', 'length', 'kind', 'fixed', 'cobs', 'slip', 'blocks'];

export function generateCapture(seed, style = STYLES[seed % STYLES.length]) {
  const random = seeded(seed);
  const little = random.chance(0.6);
  const isEscaped = style === 'cobs' || style === 'slip';
  const hasSync = !isEscaped && (style !== 'blocks' || random.chance(0.5));
  const usualSync = random.pick([
    [0x7e],
    [0x02],
    [0xfe],
    [0xaa, 0x55],
    [0xff, 0xff],
    [0xeb, 0x90],
    [0x1a, 0xcf, 0xfc, 0x1d],
  ]);
  const anySync = Array.from({ length: random.int(1, 4) }, () => random.int(1, 255));
  const sync = !hasSync ? [] : random.chance(0.4) ? usualSync : anySync;
  const end = hasSync && random.chance(0.3) ? random.pick([[0x03], [0x0d, 0x0a], [random.int(1, 255)]]) : [];
  const checksum = checksumOf(random);
  const checksumLittle = random.chance(0.8) === little;

  const sizes = {
    kind: random.pick([1, 1, 1, 2]),
    length: random.pick([1, 2]),
    sequence: random.pick([1, 2]),
    address: 1,
    time: 4,
    count: 2,
  };
  const kindCount = style === 'blocks' ? 1 : random.int(style === 'kind' ? 2 : 1, style === 'fixed' ? 1 : 8);
  const chances = {
    kind: Number(kindCount > 1),
    length: style === 'length' ? 1 : isEscaped ? 0.2 : 0,
    count: Number(style === 'blocks'),
    sequence: 0.5,
    address: 0.2,
    time: 0.25,
  };
  const header = Object.keys(chances)
    .filter((name) => random.chance(chances[name]))
    .map((name) => ({ name, order: random.int(0, 99) }))
    .sort((a, b) => a.order - b.order)
    .map(({ name }) => name);
  const offsetAfter = (names) => sync.length + total(names.map((name) => sizes[name]));
  const headerSize = offsetAfter(header);
  const trailerSize = (checksum?.size ?? 0) + end.length;
  const afterLength = headerSize - offsetAfter(header.slice(0, header.indexOf('length') + 1));
  const alsoCounted = random.pick([0, 0, 0, headerSize + trailerSize, afterLength, afterLength + trailerSize]);
  const from = random.pick([0, sync.length, sync.length, headerSize]);

  const firstId = random.int(0, 200);
  const idStep = random.pick([1, 1, 3, 7]);
  const kinds = Array.from({ length: kindCount }, (_, i) => ({
    id: sizes.kind === 1 ? firstId + i * idStep : 256 * (1 + (i % 3)) + firstId + Math.floor(i / 2),
    payload: payloadOf(
      random,
      little,
      style === 'length' || isEscaped,
      sizes.length === 2 && random.chance(0.3) ? 600 : 64,
    ),
  }));
  const schedule = kinds.flatMap((kind) => Array(random.pick([1, 1, 3, 10])).fill(kind));
  const isCyclic = random.chance(0.25);
  const channels = Array.from({ length: random.int(1, 4) }, () => signal(random, little));
  const sample = () => channels.flatMap((next) => next());
  const room = random.pick([128, 256, 512]) - headerSize - trailerSize;
  const capacity = Math.floor(room / sample().length);
  const fill = random.pick([0, 0, 255]);

  const noise = style === 'blocks' && !hasSync ? 0 : random.pick([0.005, 0.02, 0.05]);
  const chunks = [];
  const frames = [];
  let offset = 0;
  const write = (bytes) => (offset += chunks[chunks.push(Buffer.from(bytes)) - 1].length);
  for (let row = 0, rows = random.int(300, 1500); row < rows; row++) {
    const kind = isCyclic ? schedule[row % schedule.length] : random.pick(schedule);
    const count = random.chance(0.4) ? capacity : random.int(1, capacity);
    const samples = () => Array.from({ length: count }, sample).flat();
    const payload = style === 'blocks' ? [...samples(), ...Array(room).fill(fill)].slice(0, room) : kind.payload();
    const values = {
      kind: kind.id,
      length: payload.length + alsoCounted,
      count,
      sequence: row,
      address: 0x21,
      time: 90_000 + row * 20 + random.int(0, 9),
    };
    const body = [...sync, ...header.flatMap((name) => integer(values[name], sizes[name], little)), ...payload];
    const plain = [
      ...body,
      ...(checksum ? integer(checksum.of(body.slice(from)), checksum.size, checksumLittle) : []),
      ...end,
    ];
    const frame = style === 'cobs' ? cobs(plain) : style === 'slip' ? slip(plain) : plain;
    if (row === 0) write(frame.slice(random.int(1, frame.length - 1)));
    else if (random.chance(noise / 3)) write(frame.slice(0, random.int(1, frame.length - 1)));
    else if (checksum && random.chance(noise / 2))
      write(frame.with(random.int(0, frame.length - 2), random.int(0, 255)));
    else {
      // An escaped frame is lost if what comes before it does not end in the delimiter.
      if (!isEscaped || chunks.at(-1).at(-1) === frame.at(-1)) frames.push({ offset, kind: kind.id, count });
      write(frame);
    }
    if (random.chance(noise)) write(random.bytes(random.int(1, 40)));
  }
  const about = `${style}: sync ${Buffer.from(sync).toString('hex')}, ${header.map((name) => name + sizes[name])}, ${kindCount} kinds, ${checksum?.name} from ${from}, end ${Buffer.from(end).toString('hex')}, noise ${noise}`;
  return { bytes: Buffer.concat(chunks), frames, style, kindCount, hasChecksum: checksum !== null, about };
}

function offsetsOf(table) {
  const offsets = [];
  for (const batch of table.batches({ first: 0, count: table.count })) {
    for (let i = 0; i < batch.count; i++) offsets.push(batch.offset(i));
  }
  return offsets;
}

/** The frames are right if 95% of the intact ones are read, and 95% of those that are read are intact. */
export function judgeCapture({ bytes, frames, style, kindCount, hasChecksum }, layout) {
  if (!layout) return { frames: false, kinds: false, checksum: !hasChecksum, falseChecksum: false, all: false };
  const dataset = wholeDataset(bytes, layout);
  const found = new Set(offsetsOf(dataset.records));
  const right = frames.filter(({ offset }) => found.has(offset)).length;
  const tables = dataset.tables.filter(({ name }) => /^kind_[\dA-F]+$/.test(name));
  const isNear = (a, b) => Math.abs(a - b) <= 0.06 * b + 2;
  const counts = [...new Set(frames.map(({ kind }) => kind))]
    .map((id) => frames.filter(({ kind }) => kind === id).length)
    .sort((a, b) => b - a);
  const rows = tables.map(({ count }) => count).sort((a, b) => b - a);
  const samples = dataset.tables.find(({ name }) => name === 'samples')?.count;
  const claimsChecksum = layout.record.some(([name]) => name === 'checksum');
  const verdict = {
    frames: right >= 0.95 * Math.max(frames.length, found.size),
    kinds:
      style === 'blocks'
        ? isNear(samples, total(frames.map(({ count }) => count)))
        : kindCount === 1
          ? rows.length === 0
          : counts.every((count, i) => isNear(rows[i], count)),
    checksum: claimsChecksum === hasChecksum,
  };
  const falseChecksum = claimsChecksum && (!hasChecksum || found.size < 0.9 * frames.length);
  return { ...verdict, falseChecksum, all: verdict.frames && verdict.kinds && verdict.checksum };
}

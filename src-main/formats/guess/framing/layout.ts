/** Writes a capture as an ordinary layout: a header, a table for each kind, and a trailer. */
import { field, padding } from '../../../layout/fields';
import type { Descriptor, Endian, Field, FieldOptions, Layout } from '../../../layout/format';
import { usualSize, type Capture } from './capture';
import {
  endOf,
  groupBy,
  largestOf,
  LONGEST_HEADER,
  smallestOf,
  valueAt,
  type Frame,
  type HeaderField,
  type LengthRule,
} from './frames';
import { joined, PayloadGuesser, type Pending } from './payloads';

const MOST_TABLES = 120;

interface Kind {
  value: number;
  frames: Frame[];
  /** It is undefined if the frames vary in size. */
  size: number | undefined;
}

export interface Described {
  layout: Layout;
  kinds: number;
  headerSize: number;
}

export function hex(value: number, size: number): string {
  return value
    .toString(16)
    .toUpperCase()
    .padStart(2 * size, '0');
}

/** It is null if the frames have no room for their own header and trailer. */
export function describe(capture: Capture): Described | null {
  const { bytes, rule, kind, samples, trailerSize, escaping, checksum } = capture;
  const length = rule?.by === 'length' ? rule : null;
  const named = [length?.field, kind, samples?.count].filter((each) => !!each);
  const namedEnd = Math.max(capture.sync.length, ...named.map(endOf));
  const kinds = kindsOf(capture, namedEnd);
  if (kinds.length === 0) return null;
  const frames = kinds.flatMap((each) => each.frames).sort((a, b) => a.at - b.at);
  const guesser = new PayloadGuesser(bytes, kinds.length + 2);

  const room = smallestOf(frames) - trailerSize;
  // A length most often counts the payload, and then tells where that starts.
  const counted = length ? length.extra - trailerSize : 0;
  const least = counted <= Math.min(room, LONGEST_HEADER) ? Math.max(namedEnd, counted) : namedEnd;
  const isCounted = length !== null && least === counted;
  const headerSize =
    samples?.start ?? (kind && !isCounted ? guesser.clocksEnd(frames, least, Math.min(room, least + 12)) : least);
  const header = headerOf(capture, kinds, frames, headerSize, guesser);
  const body = samples ? samplesOf(capture, samples, guesser) : bodyOf(capture, kinds, headerSize, guesser);

  const endian = guesser.endian(
    named.reduce((lean, { size, little }) => lean + (size > 1 && length?.field.size === 2 ? (little ? -1 : 1) : 0), 0),
  );
  const isChecked = capture.sync.length > 0 || escaping !== undefined || checksum !== null;
  const layout: Layout = {
    format: 1,
    name: 'Guessed layout',
    endian,
    ...(rule?.by === 'fixed' && { size: rule.size }),
    ...(escaping && { framing: escaping }),
    ...(isChecked && { invalid: capture.sync.length > 0 ? 'resync' : 'skip' }),
    record: withUniqueNames([...header(endian), ...body(endian), ...trailerOf(capture, kinds, endian)]),
  };
  return { layout, kinds: kinds.length, headerSize };
}

/** Without a checksum, a kind or a size that is very rare is more likely damage. */
function kindsOf({ bytes, frames, kind, checksum, rule, trailerSize }: Capture, headerSize: number): Kind[] {
  const whole = frames.filter(({ size }) => size >= headerSize + trailerSize);
  const fewest = checksum || !kind ? 1 : Math.max(2, whole.length / 2000);
  return [...groupBy(whole, ({ at }) => (kind ? valueAt(bytes, at, kind) : 0))]
    .filter(([, group]) => group.length >= fewest)
    .sort((a, b) => b[1].length - a[1].length)
    .slice(0, MOST_TABLES)
    .map(([value, group]) => {
      const size = usualSize(group, rule?.by === 'kind' ? 0 : checksum ? 0.999 : rule ? 0.95 : 0.8);
      return { value, size, frames: size === undefined ? group : group.filter((frame) => frame.size === size) };
    })
    .sort((a, b) => a.value - b.value);
}

function integer(
  name: string,
  { size, little }: Omit<HeaderField, 'at'>,
  endian: Endian,
  options: FieldOptions,
): Field {
  const suffix = size === 1 || little === (endian === 'little') ? '' : little ? 'le' : 'be';
  return field(name, `u${size * 8}${suffix}`, options);
}

function marker(name: string, bytes: number[], endian: Endian): Descriptor {
  if (bytes.length === 0) return [];
  const check = `${name} == 0x${bytes.map((byte) => hex(byte, 1)).join('')}`;
  return [integer(name, { size: bytes.length, little: false }, endian, { check, display: 'hex', hidden: true })];
}

const lengthFor = ({ unit, extra }: LengthRule, size: number): number => (size - extra) / unit;

/** The condition under which a frame is of this kind. */
function conditionOf({ kind, rule }: Capture, { value, size }: Kind): string {
  const isKind = `kind == 0x${hex(value, kind?.size ?? 1)}`;
  return rule?.by === 'length' && size !== undefined ? `${isKind} && length == ${lengthFor(rule, size)}` : isKind;
}

/** Whether frames of unknown kinds can be told from noise, and their ends found. */
const keepsOthers = ({ checksum, rule }: Capture): boolean => checksum !== null && rule?.by !== 'kind';

function headerOf(capture: Capture, kinds: Kind[], frames: Frame[], size: number, guesser: PayloadGuesser): Pending {
  const { sync, rule, kind, samples, checksum } = capture;
  const named: { name: string; place: HeaderField; options: FieldOptions }[] = [];
  if (rule?.by === 'length') {
    const longest = lengthFor(rule, largestOf(frames));
    const bound = checksum ? Math.max(1024, 4 * longest) : 2 * longest;
    const check = bound < 256 ** rule.field.size - 1 ? `length <= ${bound}` : undefined;
    named.push({ name: 'length', place: rule.field, options: { check, hidden: kind !== null || undefined } });
  }
  if (kind) named.push({ name: 'kind', place: kind, options: { display: 'hex', hidden: true } });
  if (samples) {
    const check = `count <= ${Math.floor((samples.end - samples.start) / samples.size)}`;
    named.push({ name: 'count', place: samples.count, options: { check } });
  }
  named.sort((a, b) => a.place.at - b.place.at);
  if (kind && !keepsOthers(capture)) {
    const { options } = named[named.length - 1];
    const known = kinds.map((each) => conditionOf(capture, each)).join(' || ');
    options.check = options.check ? `${options.check} && (${known})` : known;
  }

  const parts: Pending[] = [(endian) => marker('sync', sync, endian)];
  let at = sync.length;
  for (const { name, place, options } of named) {
    parts.push(guesser.fixed(frames, at, place.at), (endian) => [integer(name, place, endian, options)]);
    at = endOf(place);
  }
  return joined(...parts, guesser.fixed(frames, at, size));
}

function samplesOf(
  capture: Capture,
  { count, start, size, end }: NonNullable<Capture['samples']>,
  guesser: PayloadGuesser,
): Pending {
  const { bytes, frames, trailerSize } = capture;
  const capacity = Math.floor((end - start) / size);
  const sample = guesser.samples(frames, start, size, ({ at }) => Math.min(capacity, valueAt(bytes, at, count)));
  return joined(
    (endian) => [
      field('samples', sample(endian), { count: 'count', table: true }),
      padding(`${end - start} - count * ${size}`),
    ],
    guesser.fixed(frames, end, frames[0].size - trailerSize),
  );
}

function bodyOf(capture: Capture, kinds: Kind[], headerSize: number, guesser: PayloadGuesser): Pending {
  const { rule, kind, trailerSize, escaping } = capture;
  const payloadSize = payloadSizeOf(capture, headerSize);
  const fieldsOf = ({ frames, size }: Kind, table: string): Pending =>
    size === undefined
      ? guesser.varying(frames, headerSize, trailerSize, table)
      : guesser.fixed(frames, headerSize, size - trailerSize);
  if (!kind) {
    const fields = fieldsOf(kinds[0], 'samples');
    return rule?.by === 'fixed'
      ? fields
      : (endian) => [field('payload', orKind(fields(endian), 0), { size: payloadSize })];
  }

  const tables = kinds.map((each): Pending => {
    const name = `kind_${hex(each.value, kind.size)}`;
    const fields = fieldsOf(each, `${name}_samples`);
    const size = each.size === undefined ? payloadSize : undefined;
    return (endian) => [
      field(name, orKind(fields(endian), each.value), { if: conditionOf(capture, each), size, table: true }),
    ];
  });
  const isOther = `!(${kinds.map((each) => conditionOf(capture, each)).join(' || ')})`;
  const otherFields: Descriptor = [
    ['other_kind', 'calc', { value: 'kind' }],
    ['payload', 'bytes[*]'],
  ];
  const other = field('other', otherFields, { if: isOther, size: payloadSize, table: true });
  const all = joined(...tables, () => (keepsOthers(capture) ? [other] : []));
  // In an escaped frame the trailer lies at the end, whatever the payload holds.
  return escaping && !rule ? (endian) => [['payload', all(endian), { size: '*' }]] : all;
}

/** A struct needs a field, and a table a column, even if its frames have no payload. */
function orKind(fields: Descriptor, value: number): Descriptor {
  return fields.some(([name]) => name !== '') ? fields : [...fields, ['code', 'calc', { value }]];
}

function payloadSizeOf({ rule, trailerSize }: Capture, headerSize: number): string | number {
  if (rule?.by === 'fixed') return rule.size - headerSize - trailerSize;
  if (rule?.by !== 'length') return '*';
  const difference = rule.extra - headerSize - trailerSize;
  const counted = rule.unit === 1 ? 'length' : `length * ${rule.unit}`;
  return difference === 0 ? counted : `${counted} ${difference < 0 ? '-' : '+'} ${Math.abs(difference)}`;
}

function trailerOf({ checksum, endBytes, rule, kind }: Capture, kinds: Kind[], endian: Endian): Descriptor {
  if (checksum) {
    const { algorithm, from, little } = checksum;
    const options = { check: `checksum == ${algorithm.over(`${from}, $at`)}`, hidden: true };
    return [integer('checksum', { size: algorithm.size, little }, endian, options), ...marker('end', endBytes, endian)];
  }
  if (rule || kinds.every(({ size }) => size === undefined)) return marker('end', endBytes, endian);
  // Only its size shows that an escaped frame with no checksum has run into noise.
  const sized = kinds.filter(({ size }) => size !== undefined);
  const tests = sized.map(({ value, size }) =>
    kind ? `(kind != 0x${hex(value, kind.size)} || size == ${size})` : `size == ${size}`,
  );
  return [['size', 'calc', { value: '$at', check: tests.join(' && '), hidden: true }]];
}

/** The parts of a header are named one by one, so two of them can each have a `counter`. */
function withUniqueNames(fields: Descriptor): Descriptor {
  return fields.map(([name, ...rest], i) => {
    const earlier = fields.slice(0, i).filter(([other]) => other === name).length;
    return [name && earlier > 0 ? `${name}${earlier + 1}` : name, ...rest];
  });
}

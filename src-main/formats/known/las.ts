/** LAS point clouds: the ASPRS LAS Specification, versions 1.0 to 1.4 (R15). */
import { field, padding } from '../../layout/fields';
import type { Descriptor, Field } from '../../layout/format';
import { plural } from '../../messages/wording';
import type { Source } from '../../source/source';
import { Block, decoded } from '../block';
import { fieldsOf, Names } from '../fields';
import { damaged, notRead, type KnownFormat } from '../known-format';
import { isBlank, trailerOf } from '../trailer';

/** The size in bytes of a point, by point format. */
const POINT_SIZES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const MOST_VLRS = 10_000;
const EVLR_HEADER = 60;
const WAVEFORM_RECORD = 65_535;
const EXTRA_DESCRIPTION = 192;
const EXTRA_TYPES = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'u64', 'i64', 'f32', 'f64'];

const CLASSES = {
  0: 'never classified',
  1: 'unclassified',
  2: 'ground',
  3: 'low vegetation',
  4: 'medium vegetation',
  5: 'high vegetation',
  6: 'building',
  7: 'low noise',
  9: 'water',
};
const LEGACY_CLASSES = { ...CLASSES, 8: 'model key point', 12: 'overlap' };
const EXTENDED_CLASSES = {
  ...CLASSES,
  10: 'rail',
  11: 'road surface',
  13: 'wire guard',
  14: 'wire conductor',
  15: 'transmission tower',
  16: 'wire connector',
  17: 'bridge deck',
  18: 'high noise',
  19: 'overhead structure',
  20: 'ignored ground',
  21: 'snow',
  22: 'temporal exclusion',
};

const GPS_TIME: Field = [
  'gps_time',
  'f64',
  { unit: 's', note: 'GPS time less 10^9 if the header has STANDARD_GPS_TIME; otherwise the time within the GPS week' },
];

const WAVEFORM: Descriptor = [
  ['wave_descriptor', 'u8'],
  ['wave_offset', 'u64'],
  ['wave_size', 'u32', { unit: 'bytes' }],
  ['wave_location', 'f32', { unit: 'ps' }],
  ...fieldsOf('f32', 'wave_dx wave_dy wave_dz'),
];

export const format: KnownFormat = {
  hasSignature: true,
  read({ source, head }) {
    if (!head.startsWith('LASF')) return null;
    const header = new Block(source, 'LAS', 0, 227);
    const major = header.u8(24);
    const minor = header.u8(25);
    const pointFormat = header.u8(104);
    const pointSize = header.u16(105);
    if (major !== 1 || minor > 4) throw notRead(`a LAS file of version ${major}.${minor}`, 'It reads 1.0 to 1.4.');
    if (pointFormat >= 64) throw notRead('a compressed LAS file (LAZ)', 'Unpack it first, as laszip does.');
    if (pointFormat > 10) throw notRead(`a LAS file with point format ${pointFormat}`, 'It reads formats 0 to 10.');
    const spare = pointSize - POINT_SIZES[pointFormat];
    if (spare < 0) throw damaged('LAS', `${plural(pointSize, 'byte')} cannot hold a point of format ${pointFormat}`);
    if (header.u32(96) < 227) throw damaged('LAS', 'its points start inside its header');

    const extended = minor === 4 && header.u16(94) >= 375 ? new Block(source, 'LAS', 0, 375) : null;
    const countName = extended?.u64(247) ? 'points_64' : 'points';
    const point = pointFields(pointFormat, minor);
    const descriptions = spare === 0 ? [] : extraDescriptions(source, header, extended);
    // A writer that was cut short leaves no count. With nothing else after the points, they run to the end.
    const hasWaves = minor >= 3 && (header.u16(6) & 2) !== 0;
    const isUncounted = countName === 'points' && header.u32(107) === 0 && !hasWaves && !extended?.u32(243);
    const pointsEnd = header.u32(96) + pointSize * (extended?.u64(247) || header.u32(107));
    return {
      name: 'LAS point cloud',
      start: 'header.points_start',
      ...(!isUncounted && { count: `header.${countName}` }),
      size: 'header.point_size',
      ...(!isUncounted && trailerOf(pointsEnd, metadataEnd(source, extended, pointsEnd))),
      header: headerFields(extended !== null),
      record: [...point, ...extraFields(descriptions, spare, point)],
    };
  },
};

/** The byte after the padding and extended records that follow the points. Waveforms are data, and end the walk. */
function metadataEnd(source: Source, extended: Block | null, pointsEnd: number): number {
  const first = extended?.u32(243) ? extended.u64(235) : 0;
  const follow = first >= pointsEnd && isBlank(source, pointsEnd, first);
  let at = follow ? first : pointsEnd;
  const count = follow ? Math.min(extended?.u32(243) ?? 0, MOST_VLRS) : 0;
  for (let i = 0; i < count && at + EVLR_HEADER <= source.size; i++) {
    const head = new Block(source, 'LAS', at, EVLR_HEADER);
    if (head.text(2, 16) === 'LASF_Spec' && head.u16(18) === WAVEFORM_RECORD) return at;
    at += EVLR_HEADER + head.u64(20);
  }
  return at >= source.size || isBlank(source, at) ? source.size : at;
}

function headerFields(isExtended: boolean): Descriptor {
  const encoding = { 1: 'STANDARD_GPS_TIME', 2: 'INTERNAL_WAVES', 4: 'EXTERNAL_WAVES', 8: 'SYNTHETIC', 16: 'WKT' };
  const extension: Descriptor = [
    ...fieldsOf('u64', 'waves_start extended_records_start'),
    ['extended_records', 'u32'],
    ['points_64', 'u64'],
    ['points_by_return_64', 'u64[15]'],
  ];
  return [
    ['signature', 'char[4]'],
    ['source_id', 'u16'],
    ['encoding', 'u16', { flags: encoding }],
    ['project_id', 'bytes[16]'],
    ...fieldsOf('u8', 'major_version minor_version'),
    ...fieldsOf('char[32]', 'system software', { trim: true }),
    ...fieldsOf('u16', 'day_of_year year header_size'),
    ...fieldsOf('u32', 'points_start variable_records'),
    ['point_format', 'u8'],
    ['point_size', 'u16', { unit: 'bytes' }],
    ['points', 'u32'],
    ['points_by_return', 'u32[5]'],
    ...fieldsOf('f64', 'x_scale y_scale z_scale x_offset y_offset z_offset x_max x_min y_max y_min z_max z_min'),
    ...(isExtended ? extension : []),
  ];
}

function pointFields(pointFormat: number, minor: number): Descriptor {
  const has = (...formats: number[]): boolean => formats.includes(pointFormat);
  // Version 1.0 has no flags beside the class.
  const legacyClass: Descriptor =
    minor === 0
      ? [['classification', 'u8']]
      : [['classification', 'u8:5', { enum: LEGACY_CLASSES }], ...fieldsOf('u8:1', 'synthetic key_point withheld')];
  const legacy: Descriptor = [
    ...fieldsOf('u8:3', 'return_number returns'),
    ...fieldsOf('u8:1', 'scan_direction edge_of_flight_line'),
    ...legacyClass,
    ['scan_angle', 'i8', { unit: '°' }],
    ['user_data', 'u8'],
  ];
  const extended: Descriptor = [
    ...fieldsOf('u8:4', 'return_number returns'),
    ...fieldsOf('u8:1', 'synthetic key_point withheld overlap'),
    ['scanner_channel', 'u8:2'],
    ...fieldsOf('u8:1', 'scan_direction edge_of_flight_line'),
    ['classification', 'u8', { enum: EXTENDED_CLASSES }],
    ['user_data', 'u8'],
    ['scan_angle', 'i16', { scale: 0.006, unit: '°' }],
  ];
  return [
    ...[...'xyz'].map((axis) => field(axis, 'i32', { scale: `header.${axis}_scale`, add: `header.${axis}_offset` })),
    ['intensity', 'u16'],
    ...(pointFormat < 6 ? legacy : extended),
    ['point_source_id', 'u16'],
    ...(has(0, 2) ? [] : [GPS_TIME]),
    ...(has(2, 3, 5, 7, 8, 10) ? fieldsOf('u16', 'red green blue') : []),
    ...(has(8, 10) ? fieldsOf('u16', 'near_infrared') : []),
    ...(has(4, 5, 9, 10) ? WAVEFORM : []),
  ];
}

/** What the Extra Bytes records say, whether they come before the points or, in version 1.4, after them. */
function extraDescriptions(source: Source, header: Block, extended: Block | null): Block[] {
  const lists = [{ at: header.u16(94), count: header.u32(100), headSize: 54, end: header.u32(96) }];
  if (extended)
    lists.push({ at: extended.u64(235), count: extended.u32(243), headSize: EVLR_HEADER, end: source.size });
  const descriptions: Block[] = [];
  for (const { count, headSize, end, ...list } of lists) {
    const limit = Math.min(end, source.size);
    for (let i = 0, at = list.at; i < Math.min(count, MOST_VLRS) && at + headSize <= limit; i++) {
      const head = new Block(source, 'LAS', at, headSize);
      const body = at + headSize;
      at = body + (headSize === 54 ? head.u16(20) : head.u64(20));
      if (head.text(2, 16) !== 'LASF_Spec' || head.u16(18) !== 4 || at > limit) continue;
      for (let next = body; next + EXTRA_DESCRIPTION <= at && descriptions.length < 1000; next += EXTRA_DESCRIPTION) {
        descriptions.push(new Block(source, 'LAS', next, EXTRA_DESCRIPTION));
      }
    }
  }
  return descriptions;
}

/** Bytes that no description accounts for stay visible as bytes. */
function extraFields(descriptions: Block[], spare: number, point: Descriptor): Descriptor {
  const names = new Names();
  for (const [name] of point) names.claim(name);
  const fields: Descriptor = [];
  for (const description of descriptions) {
    const code = description.u8(2);
    const options = description.u8(3);
    const type = EXTRA_TYPES[(code - 1) % 10];
    const count = Math.ceil(code / 10);
    const size = code === 0 ? options : (count * Number(type.slice(1))) / 8;
    if (code > 30 || size > spare) break;
    spare -= size;
    const name = decoded(description.text(4, 32));
    const note = decoded(description.text(160, 32)).trim() || undefined;
    const given = (bit: number, at: number): number | undefined =>
      options & bit && Number.isFinite(description.f64(at)) ? description.f64(at) || undefined : undefined;
    if (code === 0) fields.push(size > 0 ? field(names.claim(name), `bytes[${size}]`, { note }) : padding(0));
    for (let i = 0; i < count; i++) {
      const scale = given(8, 112 + i * 8);
      const add = given(16, 136 + i * 8);
      fields.push(field(names.claim(count > 1 ? `${name}_${i}` : name), type, { scale, add, note }));
    }
  }
  return spare > 0 ? [...fields, [names.claim('extra_bytes'), `bytes[${spare}]`]] : fields;
}
